import { serve } from "timeofday/restapi";
import * as configuration from "./configure.js";

await serve(new URL("../swagger.yml", import.meta.url), configuration);
