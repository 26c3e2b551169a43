import { failure } from "../../platform/failure.js";
import { type Path, readPath, type Segment, unclear } from "./path.js";

const METHOD = /^[A-Z][A-Z-]{0,31}$/;

export const READING_METHODS: readonly string[] = ["GET", "HEAD"];
export const PLACEHOLDERS = ["{tenant}", "{resource}", "*", "**"] as const;

/** `**` stands for any number of segments, and comes last. Each other placeholder stands for one. */
export type Part = Segment | (typeof PLACEHOLDERS)[number];

export interface Rule {
  line: number;
  /** The methods that the rule matches, or undefined for all methods. */
  methods: ReadonlySet<string> | undefined;
  /** The path as the operator wrote it. */
  path: string;
  parts: Part[];
  endsInSlash: boolean;
  /** The permission to check, or undefined for a public route. */
  permission: string | undefined;
  /** The one workspace that the route is for. */
  tenantId: string | undefined;
  metered: boolean;
  csrf: boolean;
}

export interface Match {
  rule: Rule;
  /** The route's tenant or the path's segment, which need not be a UUID. Undefined means the subject's current workspace. */
  tenantId: string | undefined;
  resourceId: string | undefined;
  /** Whether the request's method only reads. */
  reads: boolean;
}

/**
 * A node of the tree, for the rules whose paths share a prefix. `ending` lists the rules whose paths end here, and
 * `open` those that continue with `**`. Both hold the rules' indexes, in order.
 */
interface Branch {
  named: Map<string, Branch>;
  any: Branch | undefined;
  ending: number[];
  open: number[];
}

function newBranch(): Branch {
  return { named: new Map(), any: undefined, ending: [], open: [] };
}

/** The rules of a routes file, in a tree, so that a request costs the same however many there are. */
export class Routes {
  private readonly root = newBranch();

  constructor(readonly rules: readonly Rule[]) {
    for (const [place, { parts }] of rules.entries()) {
      let branch = this.root;
      for (const part of parts) if (part !== "**") branch = grow(branch, part);
      (parts.at(-1) === "**" ? branch.open : branch.ending).push(place);
    }
  }

  /**
   * Returns the first rule that matches, or throws if none does. Many services ignore letter case and a trailing slash.
   * A request that differs from a rule only in those is refused, so that it cannot fall through to a later, laxer rule.
   */
  match(method: string, target: string): Match {
    if (!METHOD.test(method)) throw unclear("The method is not a word in capitals");
    const path = readPath(target);
    const lists: number[][] = [];
    collect(this.root, path.segments, 0, lists);
    const candidates = lists.flatMap((list) => list.filter((place) => hasMethod(this.rules[place], method)));
    const [first] = candidates.sort((one, other) => one - other);
    const alike = lists.find((list) => first !== undefined && list.includes(first));
    // If the first candidate is spelt differently, a later rule may match only if its path is another spelling of the
    // same path, and no rule with a different path comes before it.
    for (const place of candidates) {
      const rule = this.rules[place];
      if (!rule || !alike?.includes(place)) break;
      if (!isSpeltAs(rule, path)) continue;
      const textAt = (name: Part): string | undefined => path.segments[rule.parts.indexOf(name)]?.decoded;
      const reads = READING_METHODS.includes(method);
      return { rule, tenantId: rule.tenantId ?? textAt("{tenant}"), resourceId: textAt("{resource}"), reads };
    }
    if (alike) throw unclear("The path differs from a route's only in letter case, escapes or a last slash");
    throw failure("GATEWAY_ROUTE_MISSING", "No route of the gateway matches this method and path.");
  }

  /** Lists each rule that can never match, with the earlier rule that takes all its requests. */
  hidden(): { rule: Rule; by: Rule }[] {
    return this.rules.flatMap((rule) => {
      const by = this.rules.find((earlier) => covers(earlier, rule));
      return by && by !== rule ? { rule, by } : [];
    });
  }
}

function grow(branch: Branch, part: Part): Branch {
  if (typeof part === "string") {
    branch.any ??= newBranch();
    return branch.any;
  }
  const next = branch.named.get(part.folded) ?? newBranch();
  branch.named.set(part.folded, next);
  return next;
}

function collect(branch: Branch | undefined, segments: Segment[], depth: number, lists: number[][]): void {
  if (!branch) return;
  if (branch.open.length > 0) lists.push(branch.open);
  const segment = segments[depth];
  if (segment) {
    collect(branch.named.get(segment.folded), segments, depth + 1, lists);
    collect(branch.any, segments, depth + 1, lists);
  } else lists.push(branch.ending);
}

function hasMethod(rule: Rule | undefined, method: string): boolean {
  return rule !== undefined && (rule.methods?.has(method) ?? true);
}

function isSpeltAs({ parts, endsInSlash }: Rule, path: Path): boolean {
  return (
    (parts.at(-1) === "**" || endsInSlash === path.endsInSlash) &&
    parts.every((part, place) => typeof part === "string" || part.raw === path.segments[place]?.raw)
  );
}

function covers(earlier: Rule, later: Rule): boolean {
  const fits = (part: Part, place: number): boolean => {
    const other = later.parts[place];
    if (part === "**") return true;
    if (other === undefined || other === "**") return false;
    return typeof part === "string" || (typeof other !== "string" && other.raw === part.raw);
  };
  return (
    (earlier.parts.at(-1) === "**" ||
      (earlier.parts.length === later.parts.length && earlier.endsInSlash === later.endsInSlash)) &&
    earlier.parts.every(fits) &&
    (!earlier.methods || (later.methods !== undefined && [...later.methods].every((one) => hasMethod(earlier, one))))
  );
}
