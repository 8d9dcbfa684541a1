import { useState } from "react";
import { setToken } from "../service/client.ts";
import { getAccess } from "../service/status.ts";
import { Button, TextField } from "../ui/controls.tsx";
import { Failure } from "../ui/states.tsx";
import { useAction } from "../ui/use-async.ts";
import logo from "./logo.svg";

export function SignIn({ onSignedIn }: { onSignedIn(): Promise<void> }) {
  const [typed, setTyped] = useState("");
  const { run, busy, error } = useAction();

  async function signIn() {
    // No header can carry other characters, and no token has them.
    setToken(/^[!-~]+$/.test(typed.trim()) ? typed.trim() : undefined);
    const { role } = await getAccess();
    if (role === "admin" || role === "reader") return onSignedIn();
    setToken(undefined);
    throw new Error(role ? "This token can only send events." : "The service does not know this token.");
  }

  return (
    <main className="centered">
      <title>Sign in · Weir</title>
      <form
        className="card sign-in stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(signIn);
        }}
      >
        <img src={logo} alt="" width={44} height={44} />
        <h1>Sign in to Weir</h1>
        <p className="muted">This service needs a token. Whoever runs it can give you one.</p>
        <TextField
          label="Token"
          type="password"
          autoComplete="current-password"
          autoFocus
          required
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Failure error={error} />
        <Button type="submit" tone="primary" disabled={busy}>
          Sign in
        </Button>
      </form>
    </main>
  );
}
