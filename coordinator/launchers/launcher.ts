import type { CampaignView } from "../store/view.ts";

/** Where workers find a coordinator. */
export interface Address {
  /** The campaign folder, as an absolute path. */
  dir: string;
  /** What the coordinator listens on; the host may be a wildcard. */
  url: string;
  /** Plain HTTP on loopback, where tunnels end. */
  localUrl: string;
  tokenFile: string;
  /** The coordinator's TLS certificate, which its workers then trust. */
  certFile?: string;
  /** The certificate of the authority that signed it, if that is a private one. */
  caFile?: string;
  /** Whether the workers may run the campaign's own planners. */
  allowPlanners?: boolean;
}

/** A coordinator that is listening. */
export interface Site extends Address {
  token: string;
  view: Pick<CampaignView, "progress">;
  /** Cuts a launch short. */
  stop?: AbortSignal;
  log(line: string): void;
}

/** Workers that were started on other machines. */
export interface Launched {
  /** A few words for the progress line. */
  status(): string;
  /** Resolves once none of the workers is left and none can come back. */
  exhausted: Promise<void>;
  /** Ends the workers. Call it while the coordinator still listens, so they can hand back their leases. */
  stop(): Promise<void>;
}

/** "3 running, 1 pending", in order of first appearance. */
export function countStates(states: string[]): string {
  return [...Map.groupBy(states, (state) => state)].map(([state, all]) => `${all.length} ${state}`).join(
    ", ",
  );
}
