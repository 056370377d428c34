import { loadHalf } from "./load.ts";

await loadHalf("second");
