import { quantile } from "./driver.js";

const PAGE = 100;

export type List = (page: { pageSize: number; pageToken: string }) => Promise<{ nextPageToken: string }>;

/** The token of the last page that is sure to be full. */
async function lastFullPage(list: List, fewestPages: number): Promise<string> {
  const tokens = [""];
  for (const pageSize of [1000, PAGE]) {
    if (tokens.length > 1) tokens.pop();
    for (;;) {
      const { nextPageToken } = await list({ pageSize, pageToken: tokens.at(-1) ?? "" });
      if (!nextPageToken) break;
      tokens.push(nextPageToken);
    }
  }
  if (tokens.length < fewestPages) throw new Error("A list that should be long is short.");
  return tokens.at(-2) ?? "";
}

/** The median times of a list's first page and of its last full one, taken in turns. */
export async function timeList(
  list: List,
  samples: number,
  fewestPages = 9,
): Promise<{ firstMs: number; lastMs: number }> {
  const last = await lastFullPage(list, fewestPages);
  async function time(pageToken: string): Promise<number> {
    const start = performance.now();
    await list({ pageSize: PAGE, pageToken });
    return performance.now() - start;
  }
  const first: number[] = [];
  const final: number[] = [];
  for (let sample = 0; sample < samples; sample++) {
    first.push(await time(""));
    final.push(await time(last));
  }
  return { firstMs: quantile(first, 0.5), lastMs: quantile(final, 0.5) };
}
