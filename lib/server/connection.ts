// The order of messages that the protocol lays down, which its library leaves to the server.
import { PassThrough } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import {
  createConnection,
  ErrorCodes,
  Message,
  StreamMessageReader,
  StreamMessageWriter,
  type Connection,
  type ResponseMessage,
} from "vscode-languageserver/node";
import { claimStandardOutput } from "./output.js";

type Phase = "starting" | "running" | "shut down";

/** How many milliseconds an exit waits for the answers that are still owed. */
const GRACE = 1000;

/** After its input has ended, the server exits once no message has come up for this long. */
const QUIET = 50;

/** A connection over standard input and output. It ends the process on `exit`, or with its input. */
export function connect(): Connection {
  const writer = new StreamMessageWriter(claimStandardOutput());
  const owed = new Set<unknown>();
  let phase: Phase = "starting";
  let handled = 0;

  const owe = async (answer: Promise<void> | void): Promise<void> => {
    owed.add(answer);
    await Promise.allSettled([answer]);
    owed.delete(answer);
  };
  const exit = async (): Promise<never> => {
    const code = phase === "shut down" ? 0 : 1;
    await Promise.race([Promise.all(owed), sleep(GRACE)]);
    process.exit(code);
  };
  const handleMessage = (message: Message, next: (it: Message) => Promise<void> | void) => {
    handled++;
    if (Message.isNotification(message)) {
      if (message.method === "exit") return exit();
      return phase === "running" ? next(message) : undefined;
    }
    if (!Message.isRequest(message)) return next(message);
    const error = refusalOf(message.method, phase);
    if (error) {
      const response: ResponseMessage = { jsonrpc: "2.0", id: message.id, error };
      return owe(writer.write(response));
    }
    phase = message.method === "shutdown" ? "shut down" : "running";
    return owe(next(message));
  };

  const exitWhenQuiet = async (): Promise<void> => {
    for (let seen = -1; seen !== handled; await sleep(QUIET)) seen = handled;
    await exit();
  };
  process.stdin.once("end", exitWhenQuiet).once("error", exitWhenQuiet);
  // The library must not see the end of the input, or it would not answer what is still in its queue.
  const reader = new StreamMessageReader(process.stdin.pipe(new PassThrough(), { end: false }));
  return createConnection(reader, writer, { messageStrategy: { handleMessage } });
}

/** A message takes a few turns of the event loop to get from the input to its handler. */
const TURNS = 8;

/** Waits until the next message that has arrived, if there is one, has been handled. */
export async function letMessagesIn(): Promise<void> {
  for (let turn = 0; turn < TURNS; turn++) await nextTurn();
}

function refusalOf(method: string, phase: Phase): ResponseMessage["error"] {
  if (phase === "starting") {
    const message = "The first request must be initialize";
    return method === "initialize" ? undefined : { code: ErrorCodes.ServerNotInitialized, message };
  }
  if (phase === "running" && method !== "initialize") return undefined;
  const message = phase === "running" ? "The server is initialized" : "The server is shut down";
  return { code: ErrorCodes.InvalidRequest, message };
}
