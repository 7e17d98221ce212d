/** What became of one class or id. */
export interface NameDecision {
  type: 'class' | 'id';
  name: string;
  renamedTo?: string;
  /** How often the site mentions it. */
  uses: number;
  /** Why it keeps its name, and where the evidence stands. */
  pin?: { kind: string; message: string; file?: string; line?: number };
}
