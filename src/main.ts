#!/usr/bin/env node
import * as configuration from "./configure.js";
import { serve } from "./restapi/index.js";

await serve(new URL("../swagger.yml", import.meta.url), configuration);
