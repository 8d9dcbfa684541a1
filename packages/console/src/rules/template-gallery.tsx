import { ArrowRight } from "lucide-react";
import { useSession } from "../app/session.ts";
import { openNewDraft } from "../editor/drafts.ts";
import { PageHead } from "../ui/page-head.tsx";
import { Failure, Loading } from "../ui/states.tsx";
import { useAsync } from "../ui/use-async.ts";

const loadTemplates = () => import("./templates.ts");

export function TemplateGallery() {
  const { rules, shared } = useSession();
  const { value, error } = useAsync(loadTemplates);
  if (!value) return error ? <Failure error={error} retry={() => location.reload()} /> : <Loading />;
  return (
    <ul className="gallery">
      {value.SCENARIOS.map(({ title, rules: templates }) => (
        <li key={title} className="card">
          <h2>{title}</h2>
          {templates.map((template) => (
            <button
              key={template.id}
              type="button"
              onClick={() => openNewDraft(template, [...rules, ...shared])}
            >
              <span>{template.description}</span>
              <code>
                {template.id}
                <ArrowRight />
              </code>
            </button>
          ))}
        </li>
      ))}
    </ul>
  );
}

export function TemplatesPage() {
  return (
    <div className="page">
      <PageHead
        title="Templates"
        about="Each opens as a draft with sample events. Nothing runs until you save it."
      />
      <TemplateGallery />
    </div>
  );
}
