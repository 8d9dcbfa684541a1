import { jsonBody } from "../json-body.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import { type RuleWriter, refuseWrite } from "../rule-writer.ts";
import { itemChange, itemPage, itemQuery, listParams } from "../schemas/lists.ts";
import { changeHeaders, changeQuery, ruleChanged } from "../schemas/rules.ts";

export function listRoutes({ store }: RouteContext, writer: RuleWriter): Route[] {
  return [
    route({
      method: "GET",
      path: "/v1/lists/{id}/items",
      operation: "getListItems",
      summary: "A page of a list's items",
      role: "reader",
      params: listParams,
      query: itemQuery,
      responses: { 200: itemPage },
      handle: ({ params, query }) => store.listItems(params.id, query).catch(refuseWrite),
    }),
    route({
      method: "POST",
      path: "/v1/lists/{id}/items",
      operation: "changeListItems",
      summary: "Add and remove items of a list",
      role: "admin",
      params: listParams,
      query: changeQuery,
      headers: changeHeaders,
      body: itemChange,
      responses: { 200: ruleChanged },
      handle(call) {
        const change = jsonBody(itemChange, call.body);
        return writer
          .writeOne(call, (expectedVersion) =>
            store.changeList(call.params.id, change, { ...call.query, expectedVersion }),
          )
          .catch(refuseWrite);
      },
    }),
  ];
}
