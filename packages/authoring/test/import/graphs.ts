/** Builders of dynamic Flink CEP graphs. */

export const aviator = (expression) => ({ type: "AVIATOR", expression });

export const time = (size, unit = "SECONDS") => ({ unit, size });

export function node(name, quantifier = {}, rest = {}) {
  return {
    name,
    type: "ATOMIC",
    quantifier: { consumingStrategy: "SKIP_TILL_NEXT", properties: ["SINGLE"], ...quantifier },
    ...rest,
  };
}

/** Lists the nodes last first, as Flink writes them. */
export function graph(nodes, rest = {}, types = []) {
  const edges = nodes.slice(1).map(({ name }, index) => ({
    source: nodes[index].name,
    target: name,
    type: types[index] ?? "SKIP_TILL_NEXT",
  }));
  return { nodes: nodes.toReversed(), edges, ...rest };
}
