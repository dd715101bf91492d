/** One line of the benchmark table. */
export interface Row {
  measure: string;
  value: string;
  target: string;
  met: boolean;
}
