import type { EngineOptions, EventData } from "@weir/engine";
import type { ReadSettings } from "@weir/events";
import type { RuleDocument, RuleTestOptions } from "@weir/rule-schema";
import { LIVE_OPTIONS } from "@weir/runtime";
import { absentFunctions } from "../model/host-functions.ts";
import type { SharedFile } from "./shared.ts";

export interface SampleOptions extends RuleTestOptions, Pick<EngineOptions, "limits"> {
  processingTime?: boolean;
}

/** Events to try a rule on. A Blob reaches the worker without being copied, however large it is. */
export interface Sample {
  /** Stands for the content. */
  id: number;
  name: string;
  content: Blob;
  options: SampleOptions;
  sort?: boolean;
  /** The settings that only the file reader knows. */
  reading?: ReadSettings;
  /** The name of the test that it comes from. For a rule with `from`, its events stand for the matches that it reads. */
  test?: string;
  /** As in a test: time goes on to here, in place of the end of input. */
  advanceTo?: string | number;
}

export interface Trial {
  sample: Sample;
  rule: RuleDocument;
  /** The rules that feed it through `from`. */
  sources: RuleDocument[];
  /** The lists and conditions that it and its sources read. */
  shared?: SharedFile[];
  functions: string[];
}

export interface TimedEvent {
  event: EventData;
  time: number | undefined;
  /** What the time holds below the millisecond. */
  fraction?: number;
  /** Where it starts in the file, also after sorting. */
  line?: number;
}

/** A sample runs as in the service, and a test as in the test runner. */
export function engineOptions({ sample, functions }: Trial): EngineOptions {
  return {
    ...sample.options,
    ...(sample.test === undefined && LIVE_OPTIONS),
    processingTime: false,
    functions: absentFunctions(functions),
  };
}

/** A rule is tried as it will run, also while it is disabled or reports to other rules only. */
export const running = ({
  enabled: _enabled,
  report: _report,
  tests: _tests,
  ...rule
}: RuleDocument): RuleDocument => rule;

/** The same, reading its events straight from the input. */
export const alone = ({ from: _from, ...rule }: RuleDocument): RuleDocument => running(rule);
