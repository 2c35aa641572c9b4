// Every entry imports this first under the "workerd" export condition. workerd refuses to compile bytes inside a
// request, but compiles an imported .wasm file itself.
import { usePrecompiled } from "./compile.js";
import extras from "./extras.wasm";
import kernel from "./kernel.wasm";

usePrecompiled({ kernel, extras });
