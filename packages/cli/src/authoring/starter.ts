/** The files of a new project. They are text, so that they are laid out as a person would write them. */

export const STARTER_RULE_ID = "failed-logins";

export function starterRule(schemaPath: string): string {
  return `{
  "$schema": ${JSON.stringify(schemaPath)},
  "id": "${STARTER_RULE_ID}",
  "description": "A user fails to log in three times and then succeeds, all within five minutes.",
  "keyBy": "user",
  "within": "5m",
  "afterMatch": "skipPastLastEvent",
  "pattern": [
    { "name": "failures", "where": "result == failure", "times": 3 },
    { "name": "success", "where": "result == success" }
  ],
  "select": { "ip": "$success.ip" },
  "tests": [
    {
      "name": "three failures, then a success",
      "events": [
        { "timestamp": "2025-10-14T09:00:00Z", "user": "u1", "result": "failure" },
        { "timestamp": "2025-10-14T09:00:10Z", "user": "u1", "result": "failure" },
        { "timestamp": "2025-10-14T09:00:20Z", "user": "u1", "result": "failure" },
        { "timestamp": "2025-10-14T09:00:30Z", "user": "u1", "result": "success", "ip": "192.0.2.7" }
      ],
      "matches": [{ "failures": [0, 1, 2], "success": [3] }],
      "outputs": [{ "ip": "192.0.2.7" }]
    },
    {
      "name": "near miss: only two failures",
      "events": [
        { "timestamp": "2025-10-14T09:00:00Z", "user": "u1", "result": "failure" },
        { "timestamp": "2025-10-14T09:00:10Z", "user": "u1", "result": "failure" },
        { "timestamp": "2025-10-14T09:00:30Z", "user": "u1", "result": "success" }
      ],
      "matches": []
    }
  ]
}
`;
}

/** The user u1 matches the rule, and u2 misses it by one failure. */
export const STARTER_EVENTS = `{"timestamp":"2025-10-14T09:00:00Z","user":"u1","result":"failure","ip":"192.0.2.7"}
{"timestamp":"2025-10-14T09:00:05Z","user":"u2","result":"failure","ip":"198.51.100.4"}
{"timestamp":"2025-10-14T09:00:10Z","user":"u1","result":"failure","ip":"192.0.2.7"}
{"timestamp":"2025-10-14T09:00:15Z","user":"u2","result":"failure","ip":"198.51.100.4"}
{"timestamp":"2025-10-14T09:00:20Z","user":"u1","result":"failure","ip":"192.0.2.7"}
{"timestamp":"2025-10-14T09:00:25Z","user":"u2","result":"success","ip":"198.51.100.4"}
{"timestamp":"2025-10-14T09:00:30Z","user":"u1","result":"success","ip":"192.0.2.7"}
`;
