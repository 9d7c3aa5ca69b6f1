// What the server sends. answers.cpp writes these shapes.

interface Column { heading: string; role: string; unit: string | null; meaning: string }
interface Row { line: number; cells: string[] }
interface Remark { line: number; column: number | null; text: string; isFault: boolean }
interface Need { name: string; least: string | null }

interface Sheet {
  columns: Column[];
  skipped: { line: number; why: string }[];
  missing: string[];
  notes: string[];
  /** Those of the notes that mean an answer may be to another question. */
  doubts: string[];
  reading: string;
  roles: { role: string; meaning: string }[];
  resources: Need[];
  sheets: string[];
  sheet: string;
  firstColumn: number;
  headerLine: number;
  isCutShort: boolean;
  rows: Row[];
  remarks: Remark[];
}

interface Fact { name: string; value: string }
interface Subsystem { name: string; parts: string; reliability: string; share: number | null }
interface Use { name: string; used: string | null; limit: string | null }
interface Summary { facts: Fact[]; subsystems: Subsystem[]; resources: Use[] }

interface Answer extends Summary {
  status: string;
  doubts: string[];
  isSeries: boolean;
  keepsInstalled: boolean;
  unreliability: number | null;
  /** From what is installed, which has these facts. */
  change: { subsystems: string[]; facts: Fact[] } | null;
  /** By the file's ending. */
  downloads: Record<string, string>;
}

interface Point extends Summary { amount: string; unreliability: number; omitted: number }
interface Curve { status: string; notes: string[]; points: Point[]; downloads: Record<string, string> }

/** A command line of `rap`. The first file is the catalog. */
interface Question { command: string; flags: [string, string][]; files: File[] }
