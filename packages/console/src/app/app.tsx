import { useEffect } from "react";
import { setToken, tokenEvents } from "../service/client.ts";
import { getAccess } from "../service/status.ts";
import { Failure, Loading } from "../ui/states.tsx";
import { useAsync } from "../ui/use-async.ts";
import { Shell } from "./shell.tsx";
import { SignIn } from "./sign-in.tsx";
import { useTheme } from "./theme.ts";

export function App() {
  const theme = useTheme();
  const { value: access, error, reload } = useAsync(getAccess);
  useEffect(() => {
    tokenEvents.addEventListener("refused", reload);
    return () => tokenEvents.removeEventListener("refused", reload);
  }, [reload]);

  if (!access)
    return <main className="centered">{error ? <Failure error={error} retry={reload} /> : <Loading />}</main>;
  if (access.role !== "admin" && access.role !== "reader") return <SignIn onSignedIn={reload} />;

  function signOut() {
    setToken(undefined);
    reload();
  }
  return (
    <Shell
      canEdit={access.role === "admin"}
      theme={theme}
      onSignOut={access.tokenNeeded ? signOut : undefined}
    />
  );
}
