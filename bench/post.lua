wrk.method = "POST"
wrk.headers["Content-Type"] = "application/json"
wrk.body = '{"timezone": "America/New_York"}'
