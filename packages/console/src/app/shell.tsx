import {
  Activity,
  CircleHelp,
  LayoutTemplate,
  List,
  ListChecks,
  LogOut,
  Moon,
  Sun,
  Table2,
} from "lucide-react";
import { useEffect, useMemo, useRef } from "react";
import { EditorPage } from "../editor/editor-page.tsx";
import { ConditionPage } from "../lists/condition-page.tsx";
import { ListPage } from "../lists/list-page.tsx";
import { ListsPage } from "../lists/lists-page.tsx";
import { LivePage } from "../live/live-page.tsx";
import { ResultsPage } from "../results/results-page.tsx";
import { NewRulePage } from "../rules/new-rule-page.tsx";
import { RulesPage } from "../rules/rules-page.tsx";
import { TemplatesPage } from "../rules/template-gallery.tsx";
import { HistoryPage } from "../saving/history-page.tsx";
import { listRules, type RuleStatus } from "../service/rules.ts";
import { getStatus } from "../service/status.ts";
import { Badge, IconButton } from "../ui/controls.tsx";
import { Boundary, Failure, Loading } from "../ui/states.tsx";
import { Toaster } from "../ui/toast.tsx";
import { useAsync } from "../ui/use-async.ts";
import { capitalized } from "../ui/wording.ts";
import logo from "./logo.svg";
import { linkTo, type Route, useRoute } from "./route.ts";
import { SessionContext } from "./session.ts";
import type { Theme } from "./theme.ts";

const REFRESH_MS = 2000;
const SECTIONS = [
  { page: "rules", label: "Rules", Icon: ListChecks },
  { page: "lists", label: "Lists", Icon: List },
  { page: "results", label: "Results", Icon: Table2 },
  { page: "live", label: "Live", Icon: Activity },
  { page: "templates", label: "Templates", Icon: LayoutTemplate },
] as const;

async function loadService(signal: AbortSignal) {
  const [stored, status] = await Promise.all([listRules(signal), getStatus(signal)]);
  const isShared = ({ kind }: RuleStatus) => kind === "list" || kind === "condition";
  return { rules: stored.filter((it) => !isShared(it)), shared: stored.filter(isShared), status };
}

function Page({ route }: { route: Route }) {
  switch (route.page) {
    case "rules":
      return <RulesPage />;
    case "new":
      return <NewRulePage />;
    case "templates":
      return <TemplatesPage />;
    case "rule":
    case "draft":
      return <EditorPage page={route.page} name={route.name} />;
    case "history":
      return <HistoryPage id={route.name} />;
    case "lists":
      return <ListsPage />;
    case "list":
      return <ListPage id={route.name} />;
    case "condition":
      return <ConditionPage id={route.name} />;
    case "results":
      return <ResultsPage rule={route.name} />;
    case "live":
      return <LivePage rule={route.name} />;
  }
}

function sectionOf({ page }: Route): Route["page"] {
  if (page === "list" || page === "condition") return "lists";
  return SECTIONS.some((section) => section.page === page) ? page : "rules";
}

export function Shell({ canEdit, theme, onSignOut }: { canEdit: boolean; theme: Theme; onSignOut?(): void }) {
  const route = useRoute();
  const { value, error, reload } = useAsync(loadService, REFRESH_MS);
  const session = useMemo(() => value && { ...value, canEdit, refresh: reload }, [value, canEdit, reload]);
  const section = sectionOf(route);
  const phase = error ? "offline" : value?.status.status;

  // A keyboard or screen reader goes on from the new page, as after following a real link.
  const main = useRef<HTMLElement>(null);
  const shown = useRef(route);
  useEffect(() => {
    if (shown.current === route) return;
    main.current?.scrollTo(0, 0);
    main.current?.focus();
    shown.current = route;
  }, [route]);

  return (
    <>
      <header className="top-bar">
        <a className="brand" href={linkTo({ page: "rules" })} aria-label="Weir">
          <img src={logo} alt="" width={26} height={26} />
          <span>Weir</span>
        </a>
        <nav aria-label="Main">
          {SECTIONS.map(({ page, label, Icon }) => (
            <a key={page} href={linkTo({ page })} aria-current={page === section ? "page" : undefined}>
              <Icon />
              {label}
            </a>
          ))}
        </nav>
        {!canEdit && <Badge>Read only</Badge>}
        {phase && (
          <span
            className={`phase ${phase}`}
            title={value && `Weir ${value.status.version}, ${value.status.name}`}
          >
            <span>{capitalized(phase)}</span>
          </span>
        )}
        <a className="button quiet" href="manual/console.html" target="_blank" rel="noopener">
          <CircleHelp />
          Help
        </a>
        <IconButton
          icon={theme.isDark ? Sun : Moon}
          label={`Use the ${theme.isDark ? "light" : "dark"} theme`}
          onClick={theme.toggle}
        />
        {onSignOut && <IconButton icon={LogOut} label="Sign out" onClick={onSignOut} />}
      </header>
      <main ref={main} tabIndex={-1}>
        <Failure error={error} retry={reload} />
        {!session && !error && <Loading />}
        {session && (
          <SessionContext value={session}>
            <Boundary key={linkTo(route)}>
              <Page route={route} />
            </Boundary>
          </SessionContext>
        )}
      </main>
      <Toaster />
    </>
  );
}
