/**
 * A Prometheus histogram for one fixed set of labels. It is faster than prom-client's, which hashes a label object at
 * every observation.
 */
export class Histogram {
  count = 0;
  private sum = 0;
  private readonly hits: Float64Array;

  constructor(private readonly bounds: readonly number[]) {
    this.hits = new Float64Array(bounds.length + 1);
  }

  observe(value: number): void {
    let index = 0;
    while (value > (this.bounds[index] ?? Number.POSITIVE_INFINITY)) index++;
    this.hits[index] = (this.hits[index] ?? 0) + 1;
    this.sum += value;
    this.count++;
  }

  /** Returns the sample lines without the metric's name. `labels` is in Prometheus's text format, without braces. */
  samples(labels = ""): string[] {
    const own = labels && `{${labels}}`;
    let total = 0;
    const buckets = [...this.hits].map((hits, index) => {
      total += hits;
      return `_bucket{${labels}${labels && ","}le="${this.bounds[index] ?? "+Inf"}"} ${total}`;
    });
    return [...buckets, `_sum${own} ${this.sum}`, `_count${own} ${this.count}`];
  }
}
