import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Takes the focus when it appears, so that Tab and a screen reader start at the new page. */
function Title({ title }: { title: string }): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => heading.current?.focus({ preventScroll: true }), []);
  useLayoutEffect(() => {
    document.title = title;
  }, [title]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {title}
    </h1>
  );
}

interface CardProps {
  title: string;
  lead?: string;
  children?: ComponentChildren;
}

/** A small page for a single task, such as signing in. */
export function Card({ title, lead, children }: CardProps): VNode {
  return (
    <section class="card panel stack">
      <div>
        <Title title={title} />
        {lead && <p class="muted">{lead}</p>}
      </div>
      {children}
    </section>
  );
}

interface PageProps extends CardProps {
  actions?: ComponentChildren;
  /** Set this on a page of forms, which are hard to read when they are wide. */
  narrow?: boolean;
}

export function Page({ title, lead, actions, narrow, children }: PageProps): VNode {
  return (
    <div class={narrow ? "stack narrow" : "stack"}>
      <div class="heading">
        <div>
          <Title title={title} />
          {lead && <p class="muted">{lead}</p>}
        </div>
        <div class="row">{actions}</div>
      </div>
      {children}
    </div>
  );
}

/** One thing that can be changed, with the button that changes it. */
export function Setting({ title, lead, children }: CardProps): VNode {
  return (
    <section class="panel setting">
      <div>
        <h2>{title}</h2>
        <p class="muted">{lead}</p>
      </div>
      {children}
    </section>
  );
}

export function Facts({ facts }: { facts: [name: string, value: ComponentChildren][] }): VNode {
  return (
    <dl class="facts panel">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value || "—"}</dd>
        </div>
      ))}
    </dl>
  );
}
