// Generated from the library's types. To update it: UPDATE_TYPES=1 cargo test --lib typescript

export type Answer = { order: number, residuum: number | null, added_clauses?: number | null, statistics?: Statistics | null, additive?: boolean, associated?: boolean, pandiagonal?: boolean, 
/**
 * A problem file, if those flags and the given cells cannot state the problem.
 */
problem?: string | null, assumption?: string | null, } & ({ "status": "sat", engine: Engine, method: string, square: Square, totals?: Record<string, number>, } | { "status": "unsat", engine: Engine, method: string, proof_checked: boolean, reason: string, } | { "status": "unknown", engine: Engine, method: string, reason: string, }) & Partial<OptimumKeys> & Partial<ConflictKeys>;

export type ConflictKeys = { conflict: Array<Described<Demand>>, minimal: boolean, conflict_problem: string, conflict_ground: string, };

export type Count = { order: number, complete: boolean, method: Method, all: number, distinct: number | null, by_residuum: Array<Tally>, added_clauses?: number | null, symmetries?: number | null, classes?: number | null, reason?: string | null, statistics?: Statistics | null, additive?: boolean, associated?: boolean, pandiagonal?: boolean, 
/**
 * A problem file, if those flags and the given cells cannot state the problem.
 */
problem?: string | null, assumption?: string | null, };

export type Demand = { "kind": "given", row: number, column: number, value: number, } | { "kind": "limit", row: number, column: number, allowed: string, } | { "kind": "group", group: string, cells: Array<[number, number]>, } | { "kind": "line", line: Line, } | { "kind": "residuum", residuum: number, };

export type Described<T> = { message: string, } & T;

export type Encoding = "network" | "automaton" | "comparators";

export type Engine = "sat" | "anneal" | "construction" | "arithmetic" | "count";

export type ErrorKind = "invalid" | "unreadable" | "too_large" | "rejected" | "stopped" | "failed";

export type Estimate = { order: number, runs: number, by_residuum: Array<EstimateRow>, exact?: ExactCount | null, reason?: string | null, log10_all: number | null, log10_distinct: number | null, relative_error: number | null, additive?: boolean, associated?: boolean, pandiagonal?: boolean, 
/**
 * A problem file, if those flags and the given cells cannot state the problem.
 */
problem?: string | null, assumption?: string | null, };

export type EstimateRow = { residuum: number, log10_all: number | null, log10_distinct: number | null, relative_error: number | null, };

export type ExactCount = { all: number, distinct: number | null, };

export type Failure = { kind: ErrorKind, 
/**
 * The line of the input that is wrong, from 1.
 */
line: number | null, 
/**
 * It does not repeat the line.
 */
message: string, };

export type Family = "cell_values" | "cell_order" | "channelling" | "membership" | "all_different" | "symmetry_breaking" | "totals" | "conditions" | "sorting" | "addition" | "automaton" | "redundant" | "added";

export type FamilySize = { 
/**
 * The family.
 */
name: Family, 
/**
 * The variables that it introduces.
 */
variables: number, 
/**
 * Its clauses.
 */
clauses: number, };

export type Fault = { "kind": "residuum", line: Line, found: number, expected: number, } | { "kind": "sum", line: Line, found: number, expected: number, } | { "kind": "missing", values: Array<number>, } | { "kind": "repeated", values: Array<number>, } | { "kind": "out_of_range", values: Array<number>, } | { "kind": "opposite", row: number, column: number, found: number, expected: number, } | { "kind": "given", row: number, column: number, found: number, expected: number, } | { "kind": "order", found: number, expected: number, } | { "kind": "group", group: string, measure: string, found: number, expected: number, } | { "kind": "total", group: string, measure: string, found: number, allowed: string, } | { "kind": "equal", group: string, other: string, measure: string, found: number, } | { "kind": "direction", group: string, direction: string, found: Array<number>, } | { "kind": "cell", row: number, column: number, found: number, allowed: string, } | { "kind": "more", count: number, };

export type Group = { name: string, measure: string, cells: Array<number>, line: UnbrokenLine | null, 
/**
 * For an unknown, the total that most of its full groups have.
 */
aim: string | null, total: string | null, arithmetic: string | null, is_wrong: boolean, };

export type Hint = { status: Standing, message: string, steps: Array<Step>, wrong: Array<[number, number]>, given: Array<Array<number | null>>, format: number, order: number, residuum: number | null, additive?: boolean, associated?: boolean, pandiagonal?: boolean, 
/**
 * A problem file, if those flags and the given cells cannot state the problem.
 */
problem?: string | null, assumption?: string | null, };

export type Inspection = { order: number, residuum: string | null, assumption: string | null, rules: Array<string>, groups: Array<Group>, given: Array<number | null>, limits: Array<string | null>, labels: Array<Array<string>>, signs: Array<[number, number]>, repeated: Array<number>, foreign: Array<number>, unused: Array<number>, faults: Array<Described<Fault>> | null, };

export type JobDescription = { 
/**
 * One line that tells it from any job whose results would not merge with its own.
 */
identity: string, 
/**
 * The bytes that each part needs, on any machine.
 */
memory: number, };

export type Level = "easy" | "medium" | "hard" | "expert";

export type Line = string;

export type LineKind = "rows" | "columns" | "diagonals" | "broken-diagonals" | "neighbours" | "king-moves" | "knight-moves";

export type Method = "blocking" | "series";

export type ObjectiveValue = number | Array<number>;

export type Operation = "solve" | "spectrum" | "count" | "list" | "estimate" | "construct" | "dimacs" | "puzzle" | "hint";

export type OptimumKeys = { minimize?: string | null, maximize?: string | null, objective: ObjectiveValue | null, bound: ObjectiveValue | null, optimal: boolean, ground: string, };

export type ProblemSpec = { 
/**
 * A file or given cells imply it.
 */
order?: number, 
/**
 * The text of a problem file, to which the other parts add.
 */
file?: string, residuum?: number, lines?: Array<LineKind>, values?: Values, cells?: string, rules: Array<RuleSpec>, additive: boolean, associated: boolean, pandiagonal: boolean, given: (number | null)[][], margins: Array<number>, puzzles: Array<PuzzleRules>, 
/**
 * What had to be assumed in reading the given cells.
 */
assumption?: string, };

export type Progress = { 
/**
 * The units of work finished, those from a checkpoint included.
 */
done: number, 
/**
 * The units of work in all.
 */
total: number, 
/**
 * The squares counted so far.
 */
squares: number, };

export type ProofFormat = "drat" | "lrat";

export type Puzzle = { level: Level, given: Array<Array<number | null>>, square: Square, ground: string, steps?: Array<Step>, format: number, order: number, residuum: number | null, additive?: boolean, associated?: boolean, pandiagonal?: boolean, 
/**
 * A problem file, if those flags and the given cells cannot state the problem.
 */
problem?: string | null, assumption?: string | null, };

export type PuzzleRules = object;

export type Puzzles = { puzzles: Array<Puzzle>, complete: boolean, reason: string | null, key: boolean, };

export type Request = { 
/**
 * The squares in question.
 */
problem: ProblemSpec, 
/**
 * What to do with them.
 */
operation: Operation, 
/**
 * How to do it.
 */
settings: Settings, };

export type Response = { "answer": Answer } | { "job": JobDescription } | { "spectrum": Spectrum } | { "count": Count } | { "estimate": { estimate: Estimate, complete: boolean, } } | { "list": { squares: number, complete: boolean, } } | { "puzzles": Puzzles } | { "hint": Hint };

export type RuleSpec = { on: Array<LineKind>, 
/**
 * The top row, the left column and the order.
 */
within?: [number, number, number], map?: string, sum?: Total, residuum?: Total, increasing: boolean, decreasing: boolean, };

export type Settings = { 
/**
 * In seconds.
 */
timeout?: number, 
/**
 * In MiB.
 */
max_memory?: number, threads?: number, seed?: number, shard?: Shard, dry_run: boolean, stats: boolean, engine?: Strategy, minimize?: string, maximize?: string, why: boolean, encoding?: Encoding, symmetry?: boolean, ledger?: boolean, streamline?: Streamliner, projection: boolean, cubes?: number, names: boolean, 
/**
 * The clauses themselves, each as a list of DIMACS literals.
 */
clauses: number[][], 
/**
 * A program and its arguments.
 */
solver?: Array<string>, 
/**
 * A program and its arguments.
 */
checker?: Array<string>, proof?: string, proof_format?: ProofFormat, certificate?: string, no_check: boolean, method?: Method, plain: boolean, checkpoint?: string, limit?: number, distinct: boolean, precision?: number, 
/**
 * The square itself.
 */
base?: Square, level: Array<Level>, blanks?: number, title?: string, explain: boolean, key: boolean, 
/**
 * The partial square itself.
 */
entries: (number | null)[][], };

export type Shard = string;

export type Spectrum = { order: number, assumption?: string | null, residua: Array<Answer>, };

export type Square = number[][];

export type Standing = "open" | "solved" | "wrong" | "unknown";

export type Statistics = { variables: number, clauses: number, families: Array<FamilySize>, conflicts: number | null, encode_seconds: number, solve_seconds: number, check_seconds: number, };

export type Step = { 
/**
 * From 1.
 */
row: number, 
/**
 * From 1.
 */
column: number, 
/**
 * What the cell holds.
 */
value: number, 
/**
 * The least level that has this deduction. `None` if other squares have another value there.
 */
level: Level | null, 
/**
 * The step and its reason in words, with the arithmetic.
 */
message: string, };

export type Strategy = "auto" | "sat" | "anneal";

export type Streamliner = "tiles" | "magic-tiles" | "frame" | "quadruples" | "octets" | "latin-bands" | "associated";

export type Tally = { 
/**
 * The residuum; 0 in a problem in which no group has it.
 */
residuum: number, 
/**
 * Every square.
 */
all: number, 
/**
 * The squares up to the 8 rotations and reflections; `None` unless all 8 keep the problem.
 */
distinct: number | null, };

export type Total = number | string | Total[];

export type UnbrokenLine = { "kind": "row", "index": number } | { "kind": "column", "index": number } | { "kind": "diagonal" } | { "kind": "anti_diagonal" };

export type Values = string | Array<number>;
