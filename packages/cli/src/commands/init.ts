import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("Start a project: write a tested rule and some events to try it on.")
    .argument("[folder]", "where to write them", ".")
    .addHelpText("after", "\nA file that already exists is kept as it is.")
    .action(async (folder: string) => (await import("../authoring/init.ts")).init(folder));
}
