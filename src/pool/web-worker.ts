import { serve } from "./serve.js";

const handle = serve((reply, transfer) => self.postMessage(reply, { transfer }));
self.addEventListener("message", (event) => handle(event.data));
