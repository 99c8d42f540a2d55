import type { RequestListener, ServerResponse } from "node:http";

export function inBatches(listener: RequestListener, writeTimeout: number): RequestListener {
  const waiting: ServerResponse[] = [];
  const answerAll = (): void => {
    const batch = waiting.splice(0);
    for (const response of batch) listener(response.req, response);
    if (writeTimeout > 0) setImmediate(limitTime, batch, writeTimeout);
  };
  return (_request, response) => {
    if (waiting.push(response) === 1) setImmediate(answerAll);
  };
}

function limitTime(batch: readonly ServerResponse[], writeTimeout: number): void {
  for (const response of batch) {
    if (response.writableFinished || response.destroyed) continue;
    const timer = setTimeout(() => response.destroy(), writeTimeout);
    response.on("close", () => clearTimeout(timer));
  }
}
