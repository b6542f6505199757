import { tablesFor } from "../tables.js";

const { fixed, quiet, withoutFix } = tablesFor("lost-write");

fixed({
  "a flag that the outer loop watches": [
    `
    def f(on):
        stop = False
        def handler():
            stop = True  # !
        on(handler)
        while not stop: pass
  `,
    "nonlocal stop",
  ],
  "a result declared by annotation": [
    `
    def f(run):
        result: int
        def work():
            result = compute()  # !
        run(work)
        return result
  `,
    "nonlocal result",
  ],
  "read by a sibling": [
    `
    def f(value):
        def get(): return value
        def put(new):
            value = new  # !
  `,
    "nonlocal value",
  ],
  "a module's setting": [
    `
    _unit = "m"
    def set_unit(unit):
        _unit = unit.lower()  # !
    def show(): print(_unit)
  `,
    "global _unit",
  ],
  "a reload": [
    `
    config = load()
    def reload_config():
        config = load()  # !
    def get(key): return config[key]
  `,
    "global config",
  ],
  "a cache that is to be emptied": [
    `
    cache = {}
    def clear():
        cache = {}  # !
    def get(key): return cache[key]
  `,
    "global cache",
  ],
  "unpacking of which nothing is used": [
    `
    def f(on):
        x = y = 0
        def moved(event):
            x, y = event.position  # expect: lost-write, lost-write
        on(moved)
        return lambda: (x, y)
  `,
    "nonlocal x, y",
  ],
  "a flag that is reset before the call": [
    `
    def test():
        class Spy:
            def run(self):
                called = True  # !
        spy = Spy()
        called = False
        spy.run()
        assert called
  `,
    "nonlocal called",
  ],
  "a connection that is set up, used, and dropped": [
    `
    db = None
    def connect():
        db = open_database()  # !
        db.migrate()
    def query(sql): return db.execute(sql)
  `,
    "global db",
  ],
  "a list that is left out of the global statement, and only filled": [
    `
    readers, writers = [], []
    def scan(plugins):
        global readers
        readers = []
        writers = []  # !
        for plugin in plugins:
            readers.append(plugin.read)
            writers.append(plugin.write)
    def save(): return writers[0]
  `,
    "global writers",
  ],
});

withoutFix({
  "a call's result, which may be unused on purpose": `
    limit = stored()
    def on_start():
        limit = ask()  # !
    def show(): print(limit)
  `,
  "a blank in a long function, which may be a leftover": `
    result = None
    def store(value):
        global result
        result = value
    def work(job):
        result = None  # !
        job.prepare()
        job.run()
    def show(): print(result)
  `,
  "global where nonlocal was meant": `
    def f(on):
        done = False
        def finish():
            global done
            done = True  # !
        on(finish)
        return done
  `,
  "an attribute's name without self": `
    class C:
        def __init__(self): self.stopped = False
        def stop(self):
            stopped = True  # !
        def run(self):
            while not self.stopped: pass
  `,
  "a set that is filled in place of the attribute that is then read": `
    class C:
        def __init__(self): self.seen = set()
        def count(self, names):
            seen = set()  # !
            for name in names:
                if name not in seen: seen.add(name)
            return len(self.seen)
  `,
  "through locals(), under a constant that names a variable": `
    KEY = "x"
    def f():
        x = 1
        locals()[KEY] = 2  # !
        return x
  `,
  "through locals()": `
    def f():
        x = 1
        locals()["x"] = 2  # !
        return x
  `,
  "through locals().update": `
    def f(options):
        x = 1
        locals().update(options)  # !
        return x
  `,
  "through exec": `
    def f(name):
        x = 1
        exec("x = 2")  # !
        exec(f"{name} = 2")  # !
        return x
  `,
  "a parameter, sorted": `
    def order(items):
        items = sorted(items)  # !
  `,
  "a swap": `
    def swap(a, b):
        a, b = b, a  # !
  `,
  "a number, by its annotation": `
    def bump(n: int):
        if n < 0:
            raise ValueError(n)
        n += 1  # !
  `,
  "Python 2 has no nonlocal": `
    def f(on):
        done = False
        def g():
            done = True  # !
        on(g)
        print done
  `,
  "a reset beside other work, of a global that others keep": `
    source = None
    def start(item):
        global source
        source = item
    def drop():
        move(source)
    def on_leave(listener):
        source = ""  # !
        listener()
  `,
  "a reset beside other work, of a table that other functions fill": `
    def panel(items):
        index = {}
        def elements():
            for item in items:
                index[item.id] = item
            bind(lambda event: show(index[event.id]))
        def symmetry():
            index = {}  # !
            sizer = make_sizer()
            add(sizer)
        elements()
        symmetry()
  `,
});

quiet({
  "an unused option that is popped, beside an attribute of its name": `
    class Device:
        def __init__(self):
            self.timeout = 3
        def wait(self):
            sleep(self.timeout)
        def send(self, **options):
            timeout = options.pop("timeout", 0)
            write(**options)
  `,
  "a list that it returns, built from the attribute of that name": `
    class Admin:
        actions = []
        def all_actions(self):
            actions = []
            for action in self.actions:
                actions.append(resolve(action))
            return actions
  `,
  "an unused local that is named like a setting of the script": `
    batch_size = 32
    class Model:
        def __init__(self, rows):
            self.rows = rows
            batch_size = shape(rows)[0]
            self.output = build(rows)
    train(batch_size)
  `,
  "a list of its own, beside an attribute that subclasses set": `
    class Connection:
        def __init__(self):
            self.domain = None
        def credentials(self, users):
            domain = []
            for user in users:
                domain.append(user.domain or self.domain)
            return domain
  `,
  "a local beside an attribute that is set, or is the same list": `
    class C:
        def __init__(self):
            self.done = False
            self.rows = rows = []
            rows.append(1)
        def finish(self): self.done = True
        def f(self):
            done = True
            return self.done, self.rows
  `,
  "a mark for code that walks the stack": `
    from trace import HIDDEN
    def f(action):
        locals()[HIDDEN] = True
        return action()
  `,
  "a variable that nothing reads, beside a global statement": `
    ids, flat = [], {}
    def f():
        global ids
        ids = load()
        flat = flatten(ids)
  `,
  "a working variable": `
    def f():
        total = 0
        def g(x):
            total = x * 2
            return total
        return g(1) + total
  `,
  "a result left unused": `
    def test():
        result = run()
        def again():
            result = run()
        again()
        assert result
  `,
  "the outer one is given a real value before it is read": `
    def f(on):
        r = None
        def g():
            r = fetch()
        on(g)
        r = fetch()
        return r
  `,
  "the outer one is not read afterwards": `
    def f(on):
        x = 0
        print(x)
        def g():
            x = 1
        on(g)
  `,
  "a script's own variable": `
    def main():
        app = App()
        loop()
    if __name__ == "__main__":
        app = App()
        main()
        app.quit()
  `,
  "throwaway names and part of an unpacking": `
    def f():
        _ = ext = None
        def g(p):
            _ = p.load()
            stem, ext = split(p)
            return stem
        return g, _, ext
  `,
  "read through locals()": `
    name = ""
    def f():
        name = "x"
        return "%(name)s" % locals()
    def g(): return name
  `,
  "locals() read back as a dict": `
    def f(t):
        locals()["x"] = 1
        return t.format(**locals())
  `,
  "exec with its own namespace": `
    def f():
        x, space = 1, {}
        exec("x = 2", space)
        return x
  `,
  "a parameter changed in place, returned, or checked": `
    def a(xs): xs += [1]
    def b(x):
        x = x + 1
        return x
    def c(x): x = int(x)
    def d(x): x = validate(x)
    def e(unused): unused = unused
  `,
  "perhaps read by a statement with a syntax error": `
    def f(on):
        x = 0
        def g():
            x = 1
            print(x 1)
        on(g)
        return x
  `,
  "the outer function fills its own variable": `
    def f(on):
        result = None
        def close():
            result = shut_down()
        on(close)
        if on:
            result = run()
        return result
  `,
  "published through globals()": `
    db = None
    def setup():
        db = connect()
        db.migrate()
        globals().update(locals())
    def query(): return db.run()
  `,
  "an unused copy of an attribute": `
    class Plot:
        scale = 1
        def size(self):
            return self.scale
        def fit(self):
            scale = self.scale * 2
  `,
  "a method's own dialog, named like a global that another module sets": `
    dialog = None
    def show():
        dialog.present()
    class Login:
        def on_error(self):
            dialog = MessageBox()
            dialog.run()
  `,
  "the result of a helper that has set the global itself": `
    model = None
    def load():
        global model
        model = build()
        return model
    def setup():
        model = load()
    def predict(x):
        return model(x)
  `,
  "an unused field, named like a scratch variable of the script": `
    def parse(line):
        fields = line.split()
        serial = fields[0]
        return fields[1]
    if __name__ == "__main__":
        serial = []
        print(parse("a b"), serial)
  `,
  "a global whose only reader sets it first": `
    run_id = None
    def launch():
        global run_id
        run_id = start()
        return watch(run_id)
    def set_up(reply):
        run_id = reply.id
  `,
  "a value that is put on the module by hand": `
    folder = None
    def setup_module(module):
        folder = make_folder()
        module.folder = folder
    def check():
        folder.exists()
  `,
  "a local list that is built from the attribute and handed on": `
    class C:
        fields = []
        def describe(self, reply):
            fields = []
            for field in self.fields:
                fields.append(field.name)
            reply["fields"] = fields
  `,
  "an unused result of a call, named like an attribute": `
    class C:
        start = 0
        def run(self):
            start = time.perf_counter()
            work(self.start)
  `,
  "a stub that ends in pass": `
    def crop(width):
        width = max(width, 256)
        pass
  `,
  "a stub whose work is commented out": `
    def check(text, language):
        language = str(language)
        # limit = LIMITS[language]
  `,
});
