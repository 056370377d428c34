/** The deterministic search that produces one catalog entry. */
export interface Search<Entry> {
  readonly name: string;
  /** Whether `--check` repeats the search by default. */
  readonly isSampled: boolean;
  /** Whether the search may find no code, and so have no entry. */
  readonly mayFail?: boolean;
  /** Whether `entry` belongs to this search. */
  ownsEntry(entry: Entry): boolean;
  run(): Entry | undefined | Promise<Entry>;
}
