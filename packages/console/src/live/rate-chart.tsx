import { grouped } from "@weir/authoring";
import { SECONDS_CHARTED } from "./use-live-results.ts";

const HEIGHT = 100;

/** A bar for each second, the newest at the right. */
export function RateChart({ rates }: { rates: readonly number[] }) {
  const peak = Math.ceil(Math.max(0, ...rates));
  const top = Math.max(1, peak);
  const bars = rates.map((rate, at) => {
    const height = rate > 0 ? Math.max(2, (rate / top) * HEIGHT) : 0;
    return `M${SECONDS_CHARTED - rates.length + at + 0.1} ${HEIGHT}v${-height}h0.8v${height}z`;
  });
  return (
    <section className="card chart" aria-label="Rate of results">
      <div className="page-head">
        <h2>Results a second</h2>
        <p className="muted">
          Now <b>{grouped(Math.round(rates.at(-1) ?? 0))}</b> · Peak <b>{grouped(peak)}</b>
        </p>
      </div>
      <svg viewBox={`0 0 ${SECONDS_CHARTED} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
        <path
          className="grid"
          d={`M0 0H${SECONDS_CHARTED}M0 ${HEIGHT / 2}H${SECONDS_CHARTED}M0 ${HEIGHT}H${SECONDS_CHARTED}`}
        />
        <path d={bars.join("")} />
      </svg>
      <div className="page-head muted">
        <small>2 minutes ago</small>
        <small>1 minute ago</small>
        <small>now</small>
      </div>
    </section>
  );
}
