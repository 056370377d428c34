/** The front page. The picture loads first, so that the bench does not delay it. */
import { openBench } from "./bench/bench.ts";
import { openPicture } from "./picture/picture.ts";

openPicture().finally(openBench);
