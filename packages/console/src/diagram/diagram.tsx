import { counted, type Funnel } from "@weir/authoring";
import { describeAutomaton } from "@weir/engine";
import type { AnyOrderMember, RuleDocument, Step } from "@weir/rule-schema";
import { Ban, Flag, Inbox, Repeat, Shuffle, Timer } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { useSession } from "../app/session.ts";
import { conditionWords } from "../model/condition-words.ts";
import { absentFunctions } from "../model/host-functions.ts";
import {
  durationWords,
  eventWords,
  isNegated,
  JOIN_WORDS,
  keyWords,
  repeatWords,
} from "../model/sentence.ts";

/** `funnel` adds how many attempts on the sample got to each step. */
export function Diagram({ rule, funnel }: { rule: RuleDocument; funnel: Funnel | undefined }) {
  const { from, filter, keyBy, within, having, suppress, select } = rule;
  const steps = <Sequence steps={rule.pattern} funnel={funnel} />;
  return (
    <div className="diagram-view">
      <figure className="diagram" aria-label="The pattern">
        <div className="node end">
          <strong>
            <Inbox />
            {from === undefined ? "Events" : `Matches of ${from}`}
          </strong>
          {filter !== undefined && <p>where {conditionWords(filter)}</p>}
          {keyBy !== undefined && <p>for each {keyWords(rule)}</p>}
        </div>
        <Arrow />
        {within === undefined ? (
          steps
        ) : (
          <div className="frame window">
            <span className="frame-label">
              <Timer />
              within {durationWords(within)}
            </span>
            {steps}
          </div>
        )}
        <Arrow>{having !== undefined && `if ${conditionWords(having)}`}</Arrow>
        <div className="node end match">
          <strong>
            <Flag />
            Match
          </strong>
          {select && <p>with {Object.keys(select).join(", ")}</p>}
          {suppress !== undefined && <p>then silent for {durationWords(suppress)}</p>}
          {rule.timeouts && <p>or a timeout, if time runs out</p>}
          {funnel && <small>{counted(funnel.matches, "match", "matches")} on the sample</small>}
        </div>
      </figure>
      <Automaton rule={rule} />
    </div>
  );
}

function Arrow({ children }: { children?: ReactNode }) {
  return <div className="arrow">{children && <span>{children}</span>}</div>;
}

function Sequence({ steps, funnel }: { steps: readonly Step[]; funnel: Funnel | undefined }) {
  return [...steps.entries()].map(([at, step]) => {
    const limit = "within" in step && step.within !== undefined && durationWords(step.within);
    const join = JOIN_WORDS[step.contiguity ?? "followedBy"].replace(/,$/, "");
    return (
      <Fragment key={at}>
        {at > 0 && <Arrow>{limit ? `${join} · ${isNegated(step) ? "for" : "within"} ${limit}` : join}</Arrow>}
        <StepShape step={step} funnel={funnel} />
      </Fragment>
    );
  });
}

function StepShape({ step, funnel }: { step: Step; funnel: Funnel | undefined }) {
  if ("anyOrder" in step) {
    return (
      <div className="frame any-order">
        <span className="frame-label">
          <Shuffle />
          all, in any order
        </span>
        {step.anyOrder.map((member) => (
          <EventNode key={member.name} step={member} funnel={funnel} />
        ))}
      </div>
    );
  }
  const greedy = "greedy" in step && step.greedy && "as many as come";
  const manner = [step.optional && "optional", repeatWords(step), greedy].filter(Boolean).join(", ");
  const label = manner && (
    <span className={"group" in step ? "frame-label" : "loop"}>
      {step.times !== undefined && <Repeat />}
      {manner}
    </span>
  );
  if (!("group" in step)) {
    return (
      <EventNode
        step={step}
        funnel={funnel}
        kind={isNegated(step) ? "negated" : step.optional ? "optional" : ""}
      >
        {label}
      </EventNode>
    );
  }
  return (
    <div className="frame">
      {label}
      <Sequence steps={step.group} funnel={funnel} />
    </div>
  );
}

interface EventNodeProps {
  step: AnyOrderMember;
  funnel: Funnel | undefined;
  kind?: string;
  children?: ReactNode;
}

function EventNode({ step, funnel, kind = "", children }: EventNodeProps) {
  const counts = funnel?.steps.find((it) => it.step === step.name);
  const isNot = kind === "negated";
  return (
    <div className={`node ${kind}`}>
      <strong>
        {isNot && <Ban />}
        {step.name}
      </strong>
      <p>{eventWords(step)}</p>
      {children}
      {counts && (
        <small>
          {isNot
            ? `ended ${counted(counts.reached, "attempt")}`
            : `passed by ${counted(counts.completed, "attempt")}`}
        </small>
      )}
    </div>
  );
}

function Automaton({ rule }: { rule: RuleDocument }) {
  const { functions, engine } = useSession().status;
  const [isOpen, setOpen] = useState(false);
  const automaton =
    isOpen && describeAutomaton(rule, { functions: absentFunctions(functions), limits: engine.limits });
  const nameOf = (id: number) => {
    const state = automaton ? automaton.states[id] : undefined;
    return state?.step === undefined ? state?.kind : `after ${state.step}`;
  };
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>The engine's states and transitions</summary>
      {automaton && (
        <table>
          <thead>
            <tr>
              <th>From</th>
              <th>On</th>
              <th>To</th>
            </tr>
          </thead>
          <tbody>
            {[...automaton.transitions.entries()].map(([at, { from, to, label }]) => (
              <tr key={at}>
                <td>{nameOf(from)}</td>
                <td>
                  <code>{label}</code>
                </td>
                <td>{nameOf(to)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </details>
  );
}
