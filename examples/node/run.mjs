// The same as grading/node/run.mjs, for commands that name this path.

import "../../grading/node/run.mjs";
