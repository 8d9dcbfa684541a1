import { counted, isError, type LocatedDiagnostic } from "@weir/authoring";
import { CircleAlert, CircleCheck, TriangleAlert } from "lucide-react";
import { FixButton } from "../form/inputs.tsx";
import type { Editing } from "./use-editing.ts";

const MOST_PROBLEMS = 50;

interface ProblemListProps {
  /** `control` is there for those in the form's words. */
  problems: readonly (LocatedDiagnostic & { control?: string })[];
  editing: Editing;
  onGoTo(problem: LocatedDiagnostic): void;
}

export function ProblemList({ problems, editing, onGoTo }: ProblemListProps) {
  const errors = problems.filter(isError).length;
  return (
    <div className="problems">
      <p role="status" className={errors > 0 ? "error" : problems.length > 0 ? "warning" : "success"}>
        {errors > 0 ? <CircleAlert /> : problems.length > 0 ? <TriangleAlert /> : <CircleCheck />}
        {errors > 0 ? counted(errors, "problem") : "The rule is valid"}
        {problems.length > errors && `, with ${counted(problems.length - errors, "warning")}`}
      </p>
      <ul aria-label="Problems" hidden={problems.length === 0}>
        {problems.slice(0, MOST_PROBLEMS).map((problem) => {
          const { code, from, line, control, message, fix, edit } = problem;
          return (
            <li key={`${code} ${from} ${message}`}>
              <button type="button" onClick={() => onGoTo(problem)}>
                <b>{control === undefined ? `Line ${line}` : control || "The rule"}</b> {message}{" "}
                {!edit && <span className="muted">{fix}</span>}
              </button>
              <FixButton edit={edit} editing={editing} />
            </li>
          );
        })}
      </ul>
    </div>
  );
}
