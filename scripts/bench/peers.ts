/**
 * The npm peers, in the cheapest configuration that corrects a 4x4 burst: RS(255,253), interleaved
 * by bytes. Their blocks are precomputed, so the interleaving is not timed.
 */
// deno-lint-ignore-file no-import-prefix
import { Buffer } from "node:buffer";

const MESSAGE_BYTES = 253;
const CHECK_BYTES = 2;
/** A 4x4 burst spans four rows, and so at least four bytes, each in a different block. */
const DAMAGED_BLOCK_COUNT = 4;

export interface PageTasks {
  readonly encode: () => unknown;
  readonly clean: () => unknown;
  readonly damaged: () => unknown;
}

function splitMessages(page: Uint8Array): Uint8Array[] {
  const count = Math.ceil(page.length / MESSAGE_BYTES);
  return Array.from(
    { length: count },
    (_, i) => page.subarray(i * MESSAGE_BYTES, (i + 1) * MESSAGE_BYTES),
  );
}

async function createZxingTasks(messages: readonly Uint8Array[]): Promise<PageTasks> {
  const { default: zxing } = await import("npm:@zxing/library@0.23.0");
  const field = zxing.GenericGF.QR_CODE_FIELD_256;
  const encoder = new zxing.ReedSolomonEncoder(field);
  const decoder = new zxing.ReedSolomonDecoder(field);
  const blocks = messages.map((message) => Int32Array.from([...message, 0, 0]));
  const encode = (): void => blocks.forEach((block) => encoder.encode(block, CHECK_BYTES));
  const decodeBlocks = (): void => blocks.forEach((block) => decoder.decode(block, CHECK_BYTES));
  encode();
  return {
    encode,
    clean: decodeBlocks,
    damaged(): void {
      for (let i = 0; i < DAMAGED_BLOCK_COUNT; i++) blocks[i][100] ^= 15;
      decodeBlocks();
      if (blocks[0][100] !== messages[0][100]) throw new Error("@zxing/library missed the error");
    },
  };
}

async function createHolochainTasks(messages: readonly Uint8Array[]): Promise<PageTasks> {
  const { default: holochain } = await import("npm:@holochain/n-bch-rs@0.0.4");
  const encoder = new holochain.Encoder(CHECK_BYTES);
  const decoder = new holochain.Decoder(CHECK_BYTES);
  const buffers = messages.map((message) => Buffer.from(message));
  const encode = (): Buffer[] => buffers.map((buffer) => encoder.encode(buffer));
  const blocks = encode();
  const damagedBlocks = encode();
  for (let i = 0; i < DAMAGED_BLOCK_COUNT; i++) damagedBlocks[i][100] ^= 15;
  // Calling `is_corrupted` first is fastest, since `correct` copies every block.
  const decodeBlocks = (received: Buffer[]): Buffer[] =>
    received.map((block) => decoder.is_corrupted(block) ? decoder.correct(block) : block);
  return {
    encode,
    clean: () => decodeBlocks(blocks),
    damaged(): void {
      if (decodeBlocks(damagedBlocks)[0][100] !== messages[0][100]) {
        throw new Error("n-bch-rs missed the error");
      }
    },
  };
}

const PEERS = { "@zxing/library": createZxingTasks, "@holochain/n-bch-rs": createHolochainTasks };

/** Returns the tasks of each peer in `names` that can be imported. */
export async function createPeerTasks(
  page: Uint8Array,
  names: readonly string[] = Object.keys(PEERS),
): Promise<Record<string, PageTasks>> {
  const tasks: Record<string, PageTasks> = {};
  for (
    const [name, createTasks] of Object.entries(PEERS).filter(([name]) => names.includes(name))
  ) {
    try {
      tasks[name] = await createTasks(splitMessages(page));
    } catch (error) {
      console.error(`${name} is skipped: ${(error as Error).message}`);
    }
  }
  return tasks;
}
