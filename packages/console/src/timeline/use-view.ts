import { type PointerEvent, type RefObject, useEffect, useEffectEvent, useRef, useState } from "react";
import { moved, padded, Scale, type Span } from "./geometry.ts";

export const LABEL_WIDTH = 96;
const DRAG_SLACK = 4;

/** The stretch of time that the lanes show, and the zooming and dragging that change it. */
export function useView(element: RefObject<HTMLElement | null>, span: Span) {
  const [width, setWidth] = useState(400);
  const [zoomed, setZoomed] = useState<Span>();
  const drag = useRef<{ x: number; view: Span; hasMoved: boolean }>(undefined);
  const whole = padded(span);
  const view = zoomed ? moved(zoomed, whole, {}) : whole;
  const scale = new Scale(view, width);

  function zoom(factor: number, center?: number) {
    const next = moved(view, whole, { factor, center });
    setZoomed(next[1] - next[0] < (whole[1] - whole[0]) * 0.999 ? next : undefined);
  }
  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const left = (element.current?.getBoundingClientRect().left ?? 0) + LABEL_WIDTH;
    zoom(Math.exp(Math.max(-50, Math.min(50, event.deltaY)) / 120), scale.timeAt(event.clientX - left));
  });

  useEffect(() => {
    const lanes = element.current;
    if (!lanes) return;
    const observer = new ResizeObserver(() => setWidth(Math.max(100, lanes.clientWidth - LABEL_WIDTH)));
    observer.observe(lanes);
    // React's own wheel listener is passive, and could not keep the page from zooming.
    const listener = (event: WheelEvent) => onWheel(event);
    lanes.addEventListener("wheel", listener, { passive: false });
    return () => {
      observer.disconnect();
      lanes.removeEventListener("wheel", listener);
    };
  }, [element]);

  return {
    scale,
    isZoomed: zoomed !== undefined,
    zoom,
    fit: () => setZoomed(undefined),
    show: (stretch: Span) => setZoomed(padded(stretch)),
    center: (time: number) => setZoomed(moved(view, whole, { shift: time - (view[0] + view[1]) / 2 })),
    wasDragged: () => drag.current?.hasMoved === true,
    onPointerDown({ clientX }: PointerEvent) {
      drag.current = { x: clientX, view, hasMoved: false };
    },
    onPointerMove({ clientX, buttons }: PointerEvent) {
      const start = drag.current;
      if (!start || buttons !== 1 || !zoomed) return;
      start.hasMoved ||= Math.abs(clientX - start.x) > DRAG_SLACK;
      if (start.hasMoved)
        setZoomed(moved(start.view, whole, { shift: scale.timeAt(start.x) - scale.timeAt(clientX) }));
    },
  };
}
