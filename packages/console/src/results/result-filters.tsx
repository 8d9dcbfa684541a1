import { useSession } from "../app/session.ts";
import type { ResultFilter } from "../service/results.ts";
import { SelectField, TextField } from "../ui/controls.tsx";

const TYPES = { "": "All", match: "Matches", timeout: "Timeouts", late: "Late events", error: "Errors" };

export function ResultFilters({
  filter,
  onChange,
}: {
  filter: ResultFilter;
  onChange(changes: Partial<ResultFilter>): void;
}) {
  const { rules } = useSession();
  const ids = [...new Set(["", filter.rule, ...rules.map(({ id }) => id)])];
  return (
    <>
      <SelectField
        label="Rule"
        value={filter.rule}
        choices={ids.map((id) => [id, id || "All rules"])}
        onChoose={(rule) => onChange({ rule })}
      />
      <TextField
        label="Key"
        placeholder="Any key"
        value={filter.key}
        onChange={({ target }) => onChange({ key: target.value })}
      />
      <SelectField
        label="Type"
        value={filter.type}
        choices={Object.entries(TYPES)}
        onChoose={(type) => onChange({ type })}
      />
    </>
  );
}
