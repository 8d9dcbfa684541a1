import { counted, type Funnel } from "@weir/authoring";
import { describeAutomaton } from "@weir/engine";
import {
  type PatternNode,
  type RuleDocument,
  readKey,
  readPatternTree,
  readWindows,
  type StepNode,
} from "@weir/rule-schema";
import { Ban, Flag, History, Inbox, Repeat, Shuffle, Split, Timer } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { useSession } from "../app/session.ts";
import { conditionWords } from "../model/condition-words.ts";
import { absentFunctions } from "../model/host-functions.ts";
import {
  durationWords,
  eventWords,
  JOIN_WORDS,
  keyWords,
  limitWords,
  repeatWords,
  silenceWords,
  windowWords,
} from "../model/sentence.ts";

/** `funnel` adds how many attempts on the sample got to each step. */
export function Diagram({ rule, funnel }: { rule: RuleDocument; funnel: Funnel | undefined }) {
  const { from, filter, keyBy, within, having, suppress, select } = rule;
  const steps = <Sequence nodes={readPatternTree(rule).elements} funnel={funnel} />;
  return (
    <div className="diagram-view">
      <figure className="diagram" aria-label="The pattern">
        <div className="node end">
          <strong>
            <Inbox />
            {from === undefined ? "Events" : `Matches of ${from}`}
          </strong>
          {filter !== undefined && <p>where {conditionWords(filter)}</p>}
          {keyBy !== undefined && <p>for each {keyWords(readKey(rule))}</p>}
        </div>
        {readWindows(rule).map((window) => (
          <Fragment key={window.name}>
            <Arrow />
            <div className="node optional">
              <strong>
                <History />
                {window.name}
              </strong>
              <p>holds {windowWords(window)}</p>
            </div>
          </Fragment>
        ))}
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
          {suppress !== undefined && <p>then silent {silenceWords(rule)}</p>}
          {rule.timeouts && <p>or a timeout, if time runs out</p>}
          {rule.report === false && <p>seen only by other rules</p>}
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

function Sequence({ nodes, funnel }: { nodes: readonly PatternNode[]; funnel: Funnel | undefined }) {
  return nodes.map((node, at) => (
    <Fragment key={node.path}>
      {at > 0 && (
        <Arrow>
          {[JOIN_WORDS[node.contiguity].replace(/,$/, ""), limitWords(node)].filter(Boolean).join(" · ")}
        </Arrow>
      )}
      <StepShape node={node} funnel={funnel} />
    </Fragment>
  ));
}

function StepShape({ node, funnel }: { node: PatternNode; funnel: Funnel | undefined }) {
  if (node.kind === "anyOrder" || node.kind === "anyOf") {
    return (
      <div className="frame any-order">
        <span className="frame-label">
          {node.kind === "anyOf" ? <Split /> : <Shuffle />}
          {node.kind === "anyOf" ? "one of these" : "all, in any order"}
        </span>
        {node.members.map((member) => (
          <StepShape key={member.path} node={member} funnel={funnel} />
        ))}
      </div>
    );
  }
  // An alternative has no arrow of its own to bear its time.
  const limit = node.parent?.kind === "anyOf" && limitWords(node);
  const manner = [node.optional && "optional", repeatWords(node), node.greedy && "as many as come", limit]
    .filter(Boolean)
    .join(", ");
  const label = manner && (
    <span className={node.kind === "step" ? "loop" : "frame-label"}>
      {node.loops && <Repeat />}
      {manner}
    </span>
  );
  if (node.kind === "step") {
    return (
      <EventNode step={node} funnel={funnel}>
        {label}
      </EventNode>
    );
  }
  return (
    <div className="frame">
      {label}
      <Sequence nodes={node.members} funnel={funnel} />
    </div>
  );
}

function EventNode({
  step,
  funnel,
  children,
}: {
  step: StepNode;
  funnel: Funnel | undefined;
  children: ReactNode;
}) {
  const counts = funnel?.steps.find((it) => it.step === step.name);
  return (
    <div className={`node ${step.negated ? "negated" : step.optional ? "optional" : ""}`}>
      <strong>
        {step.negated && <Ban />}
        {step.name}
      </strong>
      <p>{eventWords(step)}</p>
      {children}
      {counts && (
        <small>
          {step.negated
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
