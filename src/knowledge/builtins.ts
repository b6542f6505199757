import { nameSet, words } from "./words.js";

const FUNCTIONS_AND_TYPES = `abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr classmethod
  compile complex delattr dict dir divmod enumerate eval exec filter float format frozenset getattr globals hasattr hash
  help hex id input int isinstance issubclass iter len list locals map max memoryview min next object oct open ord pow
  print property range repr reversed round set setattr slice sorted staticmethod str sum super tuple type vars zip`;

const OTHERS = `Ellipsis NotImplemented StopIteration StopAsyncIteration GeneratorExit KeyboardInterrupt SystemExit
  Exception BaseException ExceptionGroup BaseExceptionGroup copyright credits exit license quit`;

/** Builtins of Python 2 that no slip of a Python 3 programmer is spelled like. */
export const ONLY_IN_PYTHON_2 = words("basestring execfile raw_input unichr unicode xrange");

/** Standard modules that Python 3 renamed or dropped. */
export const MODULES_OF_PYTHON_2 = nameSet(`BaseHTTPServer ConfigParser HTMLParser Queue SocketServer StringIO Tkinter
  __builtin__ cPickle cStringIO cookielib httplib urllib2 urlparse xmlrpclib`);

/** The rest of Python 2's, then what gettext, IPython, Databricks and Snakemake add. */
const SOMETIMES = `apply buffer cmp coerce file intern long reduce reload
  _ N_ gettext ngettext pgettext npgettext display get_ipython spark sc sqlContext dbutils snakemake`;

export const BUILTIN_CALLABLES = nameSet(FUNCTIONS_AND_TYPES);

const ALWAYS_THERE = nameSet(`${FUNCTIONS_AND_TYPES} ${OTHERS}`);

/** Any name that is spelled like a builtin exception or a module's own attribute counts too. */
export function isBuiltin(name: string): boolean {
  return ALWAYS_THERE.has(name) || /^__\w+__$|(Error|Warning)$/.test(name);
}

/** Builtins under some interpreter or host only. */
export const OCCASIONAL_BUILTINS = new Set([...ONLY_IN_PYTHON_2, ...words(SOMETIMES)]);
