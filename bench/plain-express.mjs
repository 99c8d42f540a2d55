// What the service is measured against: the least that an ordinary Express route can do.
import express from "express";

const server = express()
  .get("/timeofday/v1/time", (_request, response) => {
    response.json({ timeofday: "2026-03-30 22:57:59.886 -0400 EDT" });
  })
  .listen(0, "127.0.0.1", () => {
    console.log(`Serving a constant at http://127.0.0.1:${server.address().port}`);
  });
