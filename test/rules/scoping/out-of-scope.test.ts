import { expect, test } from "vitest";
import { findingsOf } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { fixed, possible, quiet, withoutFix } = tablesFor("out-of-scope");

fixed({
  "a class attribute": [
    `
    class C:
        size = 2
        def f(self, xs):
            return xs[:size], size  # !
  `,
    "xs[:self.size], self.size",
  ],
  "in a class method": [
    `
    class C:
        size = 2
        @classmethod
        def f(cls): return size  # !
  `,
    "cls.size",
  ],
  "an inherited attribute, from a comprehension in a method": [
    `
    class A:
        rate = 2
    class B(A):
        def f(self, xs): return [x * rate for x in xs]  # !
  `,
    "x * self.rate",
  ],
  "an instance attribute": [
    `
    class C:
        def __init__(self, name):
            self.name = name
        def greet(self): return f"Hello {name}"  # !
  `,
    "{self.name}",
  ],
  "another method": [
    `
    class C:
        def helper(self, x): pass
        def f(self): return helper(1)  # !
  `,
    "self.helper(1)",
  ],
  "an attribute named like a builtin of Python 2": [
    `
    class C:
        buffer = b""
        def f(self): return len(buffer)  # !
  `,
    "len(self.buffer)",
  ],
  "an attribute's method that the class calls elsewhere": [
    `
    class C:
        def __init__(self, queue): self.queue = queue
        def a(self): self.queue.put(1)
        def b(self): queue.put(2)  # !
  `,
    "self.queue.put(2)",
  ],
  "beside a method named like an enum's helper": [
    `
    class C:
        factor = 2
        def _convert(self, x): return x
        def f(self): return self._convert(1) * factor  # !
  `,
    "* self.factor",
  ],
  "global where nonlocal was meant": [
    `
    def f(each):
        done = 0
        def step():
            global done
            done += 1  # !
        each(step)
  `,
    "nonlocal done",
  ],
});

withoutFix({
  "a fixture of the class, which self does not give": `
    class TestStore:
        @pytest.fixture
        def servers(self):
            return ["a"]
        def test_store(self):
            store(servers)  # !
  `,
  "a missing import named like the method itself": `
    class C:
        def dedent(self, text): return dedent(text)  # !
  `,
  "a missing import named like a method that takes other arguments": `
    class C:
        def glob(self): pass
        def f(self): return glob("*.py")  # !
  `,
  "a missing module named like an attribute": `
    class C:
        def __init__(self, time, redis): self.time, self.redis = time, redis
        def f(self): time.sleep(1)  # !
        def g(self): raise redis.TimeoutError()  # !
  `,
  "a missing import that makes the attribute": `
    class C:
        def open(self): self.serial = serial.serial_for_url("loop://")  # !
        def read(self): return self.serial.read()
  `,
  "a name that a function outside the class lacks too": `
    class C:
        size = 2
        def f(self): return size  # !
    def g(): size = 1
    def h(): return size  # !
  `,
  "global for two names, of which one is the module's": `
    total = 0
    def f(each):
        done = 0
        def step():
            global done, total
            done += 1  # !
            total += 1
  `,
  "the read that can run, after one that cannot": `
    def a(): rows = 1
    def b():
        if False: print(rows)
        return rows  # !
  `,
  "an annotation that is evaluated": `
    def a():
        from pathlib import Path
    def b(path: Path): pass  # !
  `,
  "though the file reads a builtin through its module, and a comment names __builtins__": `
    import builtins  # not __builtins__
    def a(): rows = builtins.list()
    def b(): return rows  # !
  `,
  "an import that many functions lack": `
    def a():
        import json
    def b(x): return json.dumps(x)  # !
    def c(x): return json.dumps(x)  # !
    def d(x): return json.dumps(x)  # !
  `,
  "a static method": `
    class C:
        size = 2
        @staticmethod
        def f(x): return size  # !
  `,
  "a method that is handed self already": `
    class C:
        def helper(self): pass
        def f(self): return helper(self)  # !
  `,
  "a function in the class that takes no self": `
    class C:
        def double(x): return 2 * x
        def f(self): return double(1)  # !
  `,
  "a setter that lacks its parameter": `
    class C:
        def set_name(self):
            self.name = name  # !
  `,
  "a comprehension in the class body": `
    class C:
        k = 2
        xs = [k * i for i in range(k)]  # !
  `,
  "a finished comprehension": `
    def f(xs):
        ys = [x for x in xs]
        return x  # !
  `,
  "another function's local": `
    def load():
        rows = read()
    def show():
        print(rows)  # !
  `,
  "a function's local, read by the module": `
    def main():
        answer = 1
    main()
    print(answer)  # !
  `,
  "another function's import": `
    def a():
        import json
    def b(x): return json.dumps(x)  # !
  `,
  "a nested function": `
    def a():
        def helper(): pass
    def b(): helper()  # !
  `,
});

possible({
  "read by many functions, and bound by one": `
    def describe(world): return len(world)
    def a(): world.step()  # ?
    def b(): world.draw()  # ?
    def c(): world.save()  # ?
  `,
  "the script's loop variable, beside an unused one of the function": `
    def score(batches):
        for xb, yb in batches:
            print(xb, y)  # ?
    if __name__ == "__main__":
        for x, y in data: pass
  `,
  "a file that lives on names which its framework supplies": `
    def index():
        session.visits = request.visits
        return response.render(db.rows)  # ?
    def backup():
        db = connect()
        db.dump()
  `,
});

quiet({
  "after a return": `
    def a(): rows = 1
    def b():
        return 1
        print(rows)
  `,
  "builtins changed under another name": `
    import builtins as shared
    setattr(shared, key, value)
    def a(): rows = 1
    def b(): return rows
  `,
  "a global that a nested function sets and the module reads": `
    def f():
        done = 0
        def step():
            global done
            done = 1
        step()
        return done
    print(done)
  `,
  "bound nowhere in the file": `
    print(mystery)
  `,
  "a star import": `
    from settings import *
    def a(): debug = 1
    def b(): return debug
  `,
  "globals()": `
    globals().update(load())
    def a(): debug = 1
    def b(): return debug
  `,
  probed: `
    def a(): shell = 1
    try:
        shell
    except NameError:
        pass
    else:
        shell.run()
  `,
  "builtins, of Python 2 too": `
    class C:
        max = unicode = 1
        def f(self): return max(1, 2), unicode(1)
  `,
  "a module's variable of the same name": `
    size = 1
    class C:
        size = 2
        def f(self): return size
  `,
  "a list comprehension in Python 2": `
    ys = [x for x in xs]
    print x
  `,
  "an annotation that is not evaluated": `
    from __future__ import annotations
    class C:
        class Inner: pass
        def f(self):
            def g(x: Inner): pass
  `,
  "perhaps bound by a statement with a syntax error": `
    rows = = 1
    def a(): rows = 1
    def b(): return rows
  `,
  "a class's name in a list comprehension, in a file that uses the builtins of Python 2": `
    class Table:
        width = 2
        cells = [width * n for n in xrange(8)]
  `,
});

test("a module's function with two underscores, called from a class", () => {
  const [finding] = findingsOf(`
    def __parse(text):
        return text
    class Options:
        def get(self):
            return __parse("x")
  `);
  expect(finding.evidence).toBe(
    "The `__parse` on line 1 is out of reach, since a class renames what starts with two underscores.",
  );
});
