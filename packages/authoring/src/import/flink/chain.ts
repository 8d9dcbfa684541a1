import { type Contiguity, didYouMean, isObject } from "@weir/rule-schema";
import { type Findings, type SourceObject, shown } from "../findings.ts";

export interface Link {
  name: string;
  node: SourceObject;
  path: string;
  /** The edge that leads here. */
  edge?: { contiguity: Contiguity | undefined; path: string };
  next?: Link;
}

const CONTIGUITIES: Readonly<Record<string, Contiguity>> = {
  STRICT: "next",
  SKIP_TILL_NEXT: "followedBy",
  SKIP_TILL_ANY: "followedByAny",
  NOT_FOLLOW: "notFollowedBy",
  NOT_NEXT: "notNext",
};

/** A graph's nodes in the order of its edges. If they form no single chain that is reported, and all still come back. */
export function chainOf(graph: SourceObject, path: string, findings: Findings): Link[] {
  const links = readNodes(graph.nodes, `${path}/nodes`, findings);
  const edges = graph.edges ?? [];
  if (!Array.isArray(edges)) findings.invalid(`${path}/edges`, '"edges" must be a list.');
  else for (const [index, edge] of edges.entries()) connect(edge, `${path}/edges/${index}`, links, findings);

  const all = [...links.values()];
  const chains = all.filter((link) => link.edge === undefined).map(follow);
  const [longest = []] = chains.sort((a, b) => b.length - a.length);
  const reached = new Set(longest);
  const stray = all.filter((link) => !reached.has(link));
  for (const link of stray) {
    const isCircle = longest.length === 0;
    findings.invalid(
      `${link.path}/name`,
      `The node ${shown(link.name)} ${isCircle ? "lies on a circle of edges" : "is not connected to the others"}.`,
      "The edges must join all nodes of a graph in one chain.",
    );
  }
  return [...longest, ...stray];
}

function follow(first: Link): Link[] {
  const chain: Link[] = [];
  for (let link: Link | undefined = first; link !== undefined; link = link.next) chain.push(link);
  return chain;
}

function readNodes(nodes: unknown, path: string, findings: Findings): Map<string, Link> {
  const links = new Map<string, Link>();
  if (!Array.isArray(nodes) || nodes.length === 0) {
    findings.invalid(path, 'A graph needs a list of one or more "nodes".');
    return links;
  }
  for (const [index, node] of nodes.entries()) {
    const at = `${path}/${index}`;
    if (!isObject(node) || typeof node.name !== "string")
      findings.invalid(at, 'A node must be an object with a "name".');
    else if (links.has(node.name))
      findings.invalid(`${at}/name`, `Two nodes are named ${shown(node.name)}.`, "Rename one.");
    else links.set(node.name, { name: node.name, node, path: at });
  }
  return links;
}

function connect(edge: unknown, path: string, links: Map<string, Link>, findings: Findings): undefined {
  if (!isObject(edge)) return findings.invalid(path, "An edge must be an object.");
  const [source, target] = ["source", "target"].map((end) => {
    const name = edge[end];
    if (typeof name !== "string") return findings.invalid(path, `An edge needs a "${end}".`);
    return (
      links.get(name) ??
      findings.invalid(`${path}/${end}`, `No node is named ${shown(name)}.`, didYouMean(name, links.keys()))
    );
  });
  const contiguity = findings.lookUp(CONTIGUITIES, edge.type, `${path}/type`, "type of edge");
  if (source === undefined || target === undefined) return;
  if (source.next !== undefined || target.edge !== undefined) {
    const fork = source.next ? `leaves ${shown(source.name)}` : `leads to ${shown(target.name)}`;
    return findings.invalid(
      path,
      `A second edge ${fork}.`,
      "A pattern is one chain. Write a rule for each branch.",
    );
  }
  source.next = target;
  target.edge = { contiguity, path };
}
