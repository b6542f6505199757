import { expect, test } from "vitest";
import { expectFindings } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { possible, becomes, fixed, prints, quiet, withoutFix } = tablesFor("shared-class-state");

becomes(
  "moves attributes with their comments, ahead of the base's __init__",
  `
    class Page(HTMLParser):
        """Doc."""

        # By position.
        rows = []
        tags: set = set()  # lower case

        def __init__(self):
            super().__init__()

        def add(self, row):
            self.rows.append(row)
            self.tags.add(row.tag)
  `,
  `
    class Page(HTMLParser):
        """Doc."""

        def __init__(self):
            # By position.
            self.rows = []
            self.tags: set = set()  # lower case
            super().__init__()

        def add(self, row):
            self.rows.append(row)
            self.tags.add(row.tag)
  `,
);

fixed({
  "no __init__ yet": [
    `
    class C:
        xs = []  # !

        def add(self, x): self.xs.append(x)
  `,
    "class C:\n    def __init__(self):\n        self.xs = []\n\n    def add",
  ],
  "a private name": [
    `
    class C:
        __xs = {}  # !
        def __init__(self, x):
            self.__xs[x] = 1
  `,
    "self.__xs = {}",
  ],
  "changed by a subclass": [
    `
    class A:
        xs = []  # !
        def __init__(self):
            pass
    class B(A):
        def add(self, x): self.xs.append(x)
  `,
    "self.xs = []",
  ],
  "nested contents": [
    `
    class Board:
        cells = [[0] * 3 for _ in range(3)]  # !
        def mark(self, r, c): self.cells[r][c] = 1
  `,
    "self.cells = [[0]",
  ],
  "a defaultdict of lists": [
    `
    from collections import defaultdict
    class Bus:
        handlers = defaultdict(list)  # !
        def on(self, k, f): self.handlers[k].append(f)
  `,
    "self.handlers = defaultdict(list)",
  ],
  "an option that one instance switches on": [
    `
    class C:
        options = {"debug": False}  # !
        def enable(self): self.options["debug"] = True
  `,
    'self.options = {"debug": False}',
  ],
  "children that know their parent": [
    `
    class Node:
        children = []  # !
        def add(self): self.children.append(Leaf(self))
  `,
    "self.children = []",
  ],
});

withoutFix({
  "a list on the class, where __init__ makes another on self": `
    class Client:
        sinks = []  # !
        def __init__(self):
            self.waiting = []
        def use(self, sink):
            self.sinks.append(sink)
  `,
  "a list beside a table that may be shared on purpose": `
    class Outbox:
        sent = []  # !
        by_address = {}  # !
        def record(self, address, message):
            self.sent.append(message)
            self.by_address[address] = message
  `,
  "a set that one method adds to and another asks": `
    class Reader:
        broken = set()  # !
        def give_up(self, path):
            self.broken.add(path)
        def can_read(self, path):
            return path not in self.broken
  `,
  "a table beside other fields that the class body declares": `
    class Shortcuts:
        actions = {}  # !
        active = False
        def __init__(self, config):
            self.config = config
        def bind(self, key, action):
            self.active = True
            self.actions[key] = action
  `,
  "a base that is mixed into test cases": `
    class DatabaseChecks:
        opened = []  # !
        def prepare(self):
            self.start_database()
        def on_open(self, connection):
            self.opened.append(connection)
  `,
  "a subclass that skips __init__": `
    class A:
        xs = []  # !
        def add(self, x): self.xs.append(x)
    class B(A):
        def __init__(self): pass
  `,
  "a subclass that has its own in its body": `
    class A:
        xs = []  # !
        def add(self, x): self.xs.append(x)
    class B(A):
        xs = (1,)
  `,
  "a dataclass": `
    @dataclass
    class C:
        xs = []  # !
        def add(self, x): self.xs.append(x)
  `,
  "a mixin": `
    class LogMixin:
        lines = []  # !
        def log(self, x): self.lines.append(x)
  `,
  "a framework's setting": `
    class Admin(ModelAdmin):
        fields = ["a"]  # !
        def prepare(self, x): self.fields.append(x)
  `,
  "a value stored on the class": `
    class C:
        def __init__(self, rate):
            type(self).rate = rate  # !
        def get(self): return self.rate
    all = [C(rate) for rate in rates]
  `,
  "a queue that a comment calls shared": `
    class Handler:
        # Shared between all modes.
        pending = []  # !
        def ask(self, action): self.pending.append(action)
  `,
});

quiet({
  "an index that every instance loads from the class's own file": `
    class Answers:
        path = "answers.csv"
        index = {}
        def __init__(self):
            for question, answer in read_rows(self.path):
                self.index.setdefault(question, set()).add(answer)
  `,
  "an empty table that is changed only in a loop over itself": `
    class Bot:
        fields = {}
        def load(self):
            for name, path in self.fields.items():
                self.fields[name] = read(path)
  `,
  "a table keyed by an attribute that a base class gives each instance": `
    class Camera(Device):
        workers = {}
        def save(self, worker):
            self.workers[self.device_id] = worker
  `,
  "an __init__ that looks among the keys for what earlier instances left": `
    class LoadError(Exception):
        causes = {}
        def __init__(self, path, cause):
            if path in self.causes.keys():
                self.causes[path].append(cause)
            else:
                self.causes[path] = [cause]
  `,
  "a table with an entry for each instance": `
    class Limit:
        hits = {}
        def __init__(self, address):
            self.address = address
        def count(self):
            self.hits[self.address] = self.hits.get(self.address, 0) + 1
  `,
  "what is filled once, by whoever finds it empty": `
    class Stats:
        totals = {}
        def enable(self, saved):
            if self.totals == {}:
                self.totals.update(saved)
  `,
  "marked as shared": `
    class C:
        a: ClassVar[list] = []
        B = []
        _cache = {}
        def f(self, x):
            self.a.append(x); self.B.append(x); self._cache[x] = 1
  `,
  "used through the class": `
    class C:
        a = []
        b = []
        def f(self, x): self.a.append(x); self.b.append(x)
        @classmethod
        def g(cls): return cls.a
    print(C.b)
  `,
  "a roll of instances": `
    class C:
        everyone = []
        def __init__(self): self.everyone.append(self)
  `,
  "a cache by its use": `
    class C:
        known = {}
        def get(self, k):
            if k not in self.known:
                self.known[k] = slow(k)
            return self.known[k]
  `,
  "given its own by a base class": `
    class A:
        def __init__(self): self.xs = []
    class B(A):
        xs = []
        def add(self, x): self.xs.append(x)
  `,
  "a model that copies its defaults": `
    from pydantic import BaseModel
    class Base(BaseModel): pass
    class C(Base):
        xs: list = []
        def add(self, x): self.xs.append(x)
  `,
  "a class that remembers its latest instance, or has one only": `
    class A:
        def __init__(self, x): A.last = x
    class B:
        def __init__(self, x): B.x = x
    made = [A(x) for x in xs], B(1), A.last, B.x
  `,
  "a pool under a lock of the class": `
    import threading
    class C:
        lock = threading.Lock()
        idle = []
        def release(self, link):
            with self.lock:
                self.idle.append(link)
  `,
  "given its own when it is first needed, or by name": `
    class A:
        xs = []
        def add(self, x):
            if not self.xs:
                self.xs = []
            self.xs.append(x)
    class B:
        ys = []
        def __init__(self, **given): self.__dict__.update(given)
        def add(self, y): self.ys.append(y)
  `,
  "a roll of the instances, by group": `
    import weakref
    class Shortcuts:
        others = {}
        def __init__(self, name):
            self.others.setdefault(name, []).append(weakref.ref(self))
  `,
  "a value on the class that every instance is given alike": `
    class Device:
        def __init__(self, cache, **fields):
            Device.cache = cache
        def find(self): return self.cache.find(self)
    def load(cache, rows):
        return [Device(cache, **row) for row in rows]
  `,
});

prints(
  "an inherited __init__ still runs",
  `
    import threading
    class Worker(threading.Thread):
        results = []
        def run(self): self.results.append(self.name)
    a, b = Worker(name="a"), Worker(name="b")
    a.run(); b.run()
    print(b.results)
  `,
  "['b']",
);

possible({
  "one engine for each address, whoever asks first": `
    class Factory:
        engines = {}  # ?
        def __init__(self, url):
            self.engine = self.engines.setdefault(url, create_engine(url))
  `,
  "annotated fields under a library's base, which nothing else would fill": `
    class Agent(Runnable):
        executor: Executor
        history: list = []  # ?
        def invoke(self, text):
            self.history.append(text)
  `,
  "a record that a callee completes": `
    class Images:
        blank = {"name": "blank"}  # ?
        def start(self):
            self.create(self.blank)
        def create(self, record):
            record["id"] = new_id(record)
  `,
  "options that a base class has each plugin declare": `
    class Plugin:
        options = {}
    class Whois(Plugin):
        options = {"timeout": 5}  # ?
        def set_up(self, given):
            for key in given:
                self.options[key] = given[key]
  `,
  "a table that any instance would fill alike": `
    class Menu:
        icons = {}  # ?
        def build(self):
            for name in ICON_NAMES:
                self.icons[name] = load(name)
  `,
  "a table that is filled as a pool is": `
    class C:
        links = {}  # ?
        def open(self, host):
            if host not in self.links:
                self.links[host] = connect(host)
  `,
  "a neighbour of an attribute that is shared on purpose": `
    class C:
        checked = set()
        ids = {}  # ?
        def __init__(self, token):
            if token not in self.checked:
                self.checked.add(token)
        def learn(self, name, id): self.ids[name] = id
  `,
  "a test double": `
    class FakeClient:
        sent = []  # ?
        def send(self, x): self.sent.append(x)
  `,
  "a table that is topped up": `
    class C:
        codecs = {"a": A}  # ?
        def get(self, k): return self.codecs.setdefault(k, A)
  `,
  "a table by class": `
    class C:
        docs = {}  # ?
        def __init__(self): self.docs[type(self)] = describe()
  `,
  "a test case whose name has an acronym in it": `
    class UserAPITestCase(Base):
        payload = {}  # ?
        def check(self, user):
            self.payload["id"] = user.id
  `,
  "one item from each instance, which may be a roll": `
    class Player:
        everyone = []  # ?
        def __init__(self, name):
            self.everyone.append(name)
  `,
  "a table whose entries are worked out afresh": `
    class Dialog:
        fonts = {"serif": "", "mono": ""}  # ?
        def load(self):
            for family in FAMILIES:
                self.fonts[family] = self.settings.value(family)
  `,
  "a table that may be a registry for all instances": `
    class Shortcuts:
        actions = {}  # ?
        def __init__(self, config):
            self.config = config
        def bind(self, key, action):
            self.actions[key] = action
  `,
});

quiet({
  "a class that each pass makes for one instance": `
    for name in names:
        class Recorder:
            rows = []
            def add(self, row): self.rows.append(row)
        recorders[name] = Recorder()
  `,
  "a class that a function makes for one instance": `
    def recorder():
        class Recorder:
            rows = []
            def add(self, row): self.rows.append(row)
        return Recorder()
  `,
});

fixed({
  "a function's class with an instance for each pass": [
    `
    def recorders(names):
        class Recorder:
            rows = []  # !
            def add(self, row): self.rows.append(row)
        return {name: Recorder() for name in names}
    `,
    "self.rows = []",
  ],
});

withoutFix({
  "a record of work done": `
    class C:
        seen = set()  # !
        def visit(self, url):
            if url not in self.seen:
                self.seen.add(url)
  `,
  "a base that is not at hand": `
    class Page(Widget):
        rows = []  # !
        def __init__(self): super().__init__()
        def add(self, row): self.rows.append(row)
  `,
});

fixed({
  "given its own on one path only": [
    `
    class C:
        routes = []  # !
        def load(self, local):
            if local:
                self.routes = read()
            self.add_default()
        def add_default(self): self.routes.append(1)
  `,
    "self.routes = []",
  ],
  "other attributes are set by name": [
    `
    class C:
        watchers = []  # !
        def __init__(self, key):
            self.__dict__.update(key=key)
        def watch(self, f): self.watchers.append(f)
  `,
    "self.watchers = []",
  ],
  "entries that depend on an argument": [
    `
    class C:
        texts = {}  # !
        def __init__(self, folder):
            self.folder = folder
            self.load()
        def load(self):
            for name in NAMES:
                self.texts[name] = read(self.folder, name)
  `,
    "self.texts = {}",
  ],
  "a value that spans lines is indented anew": [
    `
    class C:
        sizes = [  # !
            1,
        ]
        def add(self, size): self.sizes.append(size)
  `,
    "        self.sizes = [\n            1,\n        ]\n",
  ],
});

test.each([
  ["is a pydantic model", "from pydantic import BaseModel\nclass Base(BaseModel): pass\n"],
  ["gives each instance its own", "class Base:\n    def __init__(self): self.rows = []\n"],
])("quiet: an imported base that %s", (_, base) => {
  const program = `
    from parts import Base
    class Block(Base):
        rows: list = []
        def add(self, row): self.rows.append(row)
  `;
  expect(expectFindings(program, { modules: { "parts.py": base } })).toEqual([]);
});

test("a deque is called a deque", () => {
  const [{ consequence }] = expectFindings(`
    from collections import deque
    class C:
        __recent = deque()  # expect: shared-class-state certain
        def add(self, x): self.__recent.append(x)
  `);
  expect(consequence).toContain("one `__recent` deque");
});
