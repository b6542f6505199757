import { tablesFor } from "../tables.js";

const { fixed, possible, quiet, withoutFix } = tablesFor("loop-variable-reuse");

fixed({
  "an index": [
    `
    for i in rows:
        for i in range(n):  # !
            show(i, lambda: i)
        print(i)
  `,
    "for j in range(n):\n        show(j, lambda: j)\n    print(i)",
  ],
  "a with": [
    `
    def f(files, inner_file):
        for file in files:
            with open(file) as file:  # !
                text = file.read()
            save(file, text)
  `,
    "as opened_file:\n            text = opened_file.read()\n        save(file, text)",
  ],
  "read on the next pass of a middle loop": [
    `
    for i in a:
        for j in b:
            print(i)
            for i in c:  # !
                pass
  `,
    "for inner_i in c",
  ],
  "the counter of a while loop": [
    `
    i = 0
    while i < n:
        for i in range(3):  # !
            pass
        i += 1
  `,
    "for j in range(3)",
  ],
  "both loops over one list": [
    `
    def f(points):
        for p in points:
            for p in points:  # !
                draw(p)
            print(p)
  `,
    "for inner_p in points",
  ],
});

withoutFix({
  "an index that stands for both loops": `
    def fill(grid, size):
        for i in range(size):
            for i in range(size):  # !
                grid[i][i] = 1
            print(grid[i])
  `,
  "no good name is free": `
    for k in a:
        inner_k = 1
        for k in b:  # !
            show(k)
        print(k)
  `,
  "the outer value has had its use, so the last inner one may be meant": `
    for row in tables:
        for row in row.lines:  # !
            show(row)
        underline(row)
  `,
  "a parameter that the next pass needs": `
    def f(sides, dist):
        for side in sides:
            graph = dist[side]
            for node, dist in graph:  # !
                visit(node, dist)
  `,
  "a working value under the name of one that is needed afterwards": `
    def f(disks):
        free = regions(disks)
        for disk in disks:
            free = 0  # !
            if disk.gaps: free = disk.gaps[0]
            check(free)
        allocate(free)
  `,
  "an object replaced by its name": `
    for rule in rules:
        for source in sources:
            target = rule.target_of(source)
            rule = rule.name  # !
            write(rule, target)
  `,
  "an object replaced by an array": `
    import numpy as np
    def f(data, groups):
        for group in groups:
            rates = data.rates_of(group)
            data = np.exp(rates)  # !
            yield data
  `,
  "a file's name joined on again and again": `
    import os
    def f(folder, epochs):
        for epoch in epochs:
            folder = os.path.join(folder, f"{epoch}.pt")  # !
            save(folder)
  `,
  "a folder's entries joined to one another, by way of another name": `
    from os import walk
    from os.path import join
    def copy(source, dest):
        for parent, _, files in walk(source):
            inner = join(dest, parent)
            for file in files:
                dest = join(inner, file)  # !
                write(dest)
  `,
  "read in the inner loop's else": `
    for i in a:
        for i in b:  # !
            pass
        else:
            print(i)
        print(i)
  `,
  "echoed by an f-string": `
    for i in a:
        for i in b:  # !
            print(f"{i=}")
        print(i)
  `,
  "an inner loop over the parts of the outer variable": `
    def f(nodes, found):
        for node in nodes:
            if node.is_group:
                for node in node.parts():  # !
                    found.append(node)
            found.extend(node.children)
  `,
});

possible({
  "a variable that is read after the loop": `
    def f(versions):
        version = ", ".join(versions)
        for version in versions:  # ?
            show(version)
        save(version)
  `,
  "a search": `
    for x in a:
        for x in b:  # ?
            if x: break
        print(x)
  `,
});

quiet({
  "a loop over the parameter itself, whose last part is then used": `
    def indent(node, margin):
        for node in node:
            indent(node, margin + " ")
        node.tail = margin
  `,
  "a loop that is there for its last item": `
    def f(left, steps):
        for left in steps:
            pass
        show(left)
  `,
  "a record that stands in for the last item": `
    def f(stream):
        data = {"text": ""}
        for data in stream:
            show(data)
        save(data["text"])
  `,
  "a loop over the parts of the value that it replaces": `
    def f(reader):
        line = reader.readline()
        for line in line.split("\\r"):
            log(line)
        run(line)
  `,
  "walking down a path or a chain": `
    import os
    def f(path, parts, node):
        for part in parts:
            path = os.path.join(path, part)
            node.visit(path)
            node = node.parent
  `,
  "a path that is used once": `
    import os
    def f(folder):
        for name in os.listdir(folder):
            folder = os.path.join(folder, name)
            break
        return folder
  `,
  "preset for the last item or the count": `
    def f(stream, start):
        reply, i, n = "waiting", start, len(stream)
        for reply in stream: show(reply)
        for i in range(start, 9): show(i)
        for n, item in enumerate(stream): show(item)
        print(reply, i, n)
  `,
  "a default that one pass may replace": `
    def f(options):
        timeout = default_timeout()
        for option in options:
            if option == "now": timeout = 0
        wait(timeout)
  `,
  "a parameter that is read only where the loop does not run": `
    def f(user, kind):
        if kind == 1:
            for user in everyone(): greet(user)
        if kind == 2: greet(user)
  `,
  "not read afterwards": `
    for x in a:
        print(x)
        for x in b:
            print(x)
    print(x)
  `,
  "two inner loops, each reading its own": `
    for x in a:
        for x in b: print(x)
        for x in c: print(x)
  `,
  "read on another branch": `
    for x in a:
        if x:
            for x in b: pass
        else:
            print(x)
  `,
  "assigned again before the read": `
    for x in a:
        for x in b: pass
        x = 1
        print(x)
  `,
  "one iterator": `
    def f(file):
        for n, line in enumerate(file):
            for line in file:
                if line: break
            print(line)
  `,
  "a comprehension": `
    for x in a:
        ys = [x for x in b]
        print(x)
  `,
  "the file is closed again": `
    for f in names:
        with open(f) as f: pass
        f.close()
  `,
  "the inner loop leaves the outer pass": `
    for x in a:
        if x:
            for x in b: pass
            continue
        print(x)
  `,
  "a throwaway name": `
    for _ in a:
        for _ in b: pass
        print(_)
  `,
  "a handler that reports the item that failed": `
    for i in a:
        try:
            for i in b: check(i)
        except Error:
            print(i)
  `,
  "read under the opposite condition": `
    for x in a:
        if fold:
            for x in a: pass
        if not fold:
            print(x)
  `,
  "a path that grows once, just before a break": `
    import os
    def f(folder, parts):
        for part in parts:
            for entry in os.listdir(folder):
                if same(entry, part):
                    folder = os.path.join(folder, entry)
                    break
        return folder
  `,
  "a value that is unwrapped only while it is wrapped": `
    def f(title, traces):
        for trace in traces:
            if hasattr(title, "text"):
                title = title.text
            draw(trace, title)
  `,
  "a loop that supplies a parameter which was left out": `
    def f(name, platform=None):
        if not platform:
            for platform in ("new", "old"):
                prepare(platform)
        use(name, platform)
  `,
  "a test of whether the loop found one": `
    def f(chat, job=None):
        for job in chat.jobs:
            job.cancel()
        if job:
            clean_up(job)
  `,
  "a parameter that was saved under another name": `
    def f(radio):
        parent = radio
        for radio in parent.parts():
            add(radio)
        show(radio.kind, parent)
  `,
});
