import { nameSet, within, words } from "./words.js";

/** Each builtin exception that a handler commonly names, with the wider one that also catches it. */
export const EXCEPTION_PARENTS: ReadonlyMap<string, string> = new Map([
  ...words("KeyError IndexError").map((name) => [name, "LookupError"] as const),
  ...words("FileNotFoundError PermissionError ConnectionError TimeoutError IOError").map(
    (name) => [name, "OSError"] as const,
  ),
  ...words("SystemExit KeyboardInterrupt").map((name) => [name, "BaseException"] as const),
  ...words(`LookupError ArithmeticError AssertionError AttributeError ImportError NameError OSError RuntimeError
    StopIteration TypeError ValueError`).map((name) => [name, "Exception"] as const),
  ["ZeroDivisionError", "ArithmeticError"],
  ["ModuleNotFoundError", "ImportError"],
  ["UnboundLocalError", "NameError"],
  ["NotImplementedError", "RuntimeError"],
  ["Exception", "BaseException"],
]);

/** What opening a file or making a request raises, and what comes after it seldom does. */
export const INPUT_OUTPUT_ERRORS = nameSet(`OSError IOError EnvironmentError FileNotFoundError PermissionError
  ConnectionError ConnectionRefusedError RequestException URLError`);

/** Functions that do not fail in practice. */
export const SAFE_FUNCTIONS = new Set([
  ...words("print len isinstance hasattr callable type id repr str bool list dict set tuple range enumerate zip super"),
  ...within("collections", "OrderedDict defaultdict deque Counter"),
  ...within("time", "time monotonic perf_counter sleep"),
  ...within("datetime.datetime", "now utcnow"),
  ...within("os.path", "join basename dirname abspath exists isfile isdir splitext"),
  ...words("os.getenv os.environ.get os.getcwd uuid.uuid4 pathlib.Path io.BytesIO io.StringIO"),
]);

/** Methods of strings, containers and loggers that do not either. */
export const SAFE_METHODS =
  nameSet(`append extend add copy items keys values lower upper strip lstrip rstrip split replace
  startswith endswith format debug info warning warn error exception critical`);
