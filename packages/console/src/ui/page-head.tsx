import type { ReactNode } from "react";

interface Props {
  /** For the browser's tab, and for the heading unless that is given. */
  title: string;
  heading?: string;
  about: ReactNode;
  /** The page's main controls. */
  children?: ReactNode;
}

export function PageHead({ title, heading = title, about, children }: Props) {
  return (
    <div className="page-head">
      <title>{`${title} · Weir`}</title>
      <div>
        <h1>{heading}</h1>
        <p className="muted">{about}</p>
      </div>
      {children}
    </div>
  );
}
