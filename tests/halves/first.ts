import { loadHalf } from "./load.ts";

await loadHalf("first");
