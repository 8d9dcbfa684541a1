import { type Command, InvalidArgumentError } from "commander";

export function addOutputBytesFlag(command: Command): Command {
  const help = "how much of their events the results of one moment may repeat (default: 32MB)";
  return command.option("--output-bytes <size>", help, size);
}

export function size(text: string): number {
  const [, amount, prefix = ""] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.round(Number(amount) * 1024 ** (prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0));
  if (bytes > 0) return bytes;
  throw new InvalidArgumentError("Give a size such as 512KB, 10MB or 2GB.");
}
