/** Regenerates the README's pictures. The tests and `check:docs` fail if a stored one is stale. */
import { COURSE_FILE, drawCourse } from "./picture/course.ts";
import { drawFigure, FIGURE_FILE } from "./picture/figure.ts";

Deno.writeTextFileSync(FIGURE_FILE, drawFigure());
Deno.writeTextFileSync(COURSE_FILE, drawCourse());
