import { tablesFor } from "../tables.js";

const { fixed, possible, quiet, withoutFix } = tablesFor("shared-value");

fixed({
  "arrays that are added to": [
    `
    import numpy as np
    def totals(samples, count):
        sums = [np.zeros(3)] * count  # !
        for label, vector in samples:
            sums[label] += vector
        return sums
    `,
    "[np.zeros(3) for _ in range(count)]",
  ],
  "kept on self, and changed by another method": [
    `
    class Table:
        def __init__(self, seats):
            self.hands = (seats + 1) * [set()]  # !
        def deal(self, seat, card):
            self.hands[seat].add(card)
  `,
    "[set() for _ in range(seats + 1)]",
  ],
  "changed through a loop's variable": [
    `
    def f(names, a, b):
        groups = [[]] * a * (b - 1)  # !
        for name, group in zip(names, groups):
            group.append(name)
  `,
    "[[] for _ in range(a * (b - 1))]",
  ],
  "three levels": [
    `
    def f(n):
        cube = [[[0] * n] * n] * n  # !
        cube[0][1][2] = 1
  `,
    "[[[0] * n for _ in range(n)] for _ in range(n)]",
  ],
  "inside a comprehension": [
    `
    def f(n):
        grid = [[[]] * n for row in range(n)]  # !
        grid[0][1].append(2)
  `,
    "[[[] for _ in range(n)] for row in range(n)]",
  ],
  "keys that are extended": [
    `
    def f(keys, k):
        found = dict.fromkeys(keys, [])  # !
        found[k] += [1]
  `,
    "{key: [] for key in keys}",
  ],
  "an instance that its method changes": [
    `
    class Tally:
        def __init__(self): self.count = 0
        def add(self): self.count += 1
    def f(n, i):
        tallies = [Tally()] * n  # !
        tallies[i].add()
  `,
    "[Tally() for _ in range(n)]",
  ],
});

withoutFix({
  "a record that is refilled through update": `
    def export(users):
        rows, record = [], {}
        for user in users:
            record.update(name=user.name)
            rows.append(record)  # !
        return rows
  `,
  "a call that may be costly or have an effect": `
    def f(n, i):
        links = [connect()] * n  # !
        links[i].name = i
  `,
  "an object that is filled on each pass": `
    def f(names):
        made, user = {}, User()
        for name in names:
            user.name = name
            made[name] = user  # !
        return made
  `,
});

possible({
  "a record that the passes build up, stored when it says that it is complete": `
    def f(parts):
        rules = []
        rule = {}
        for part in parts:
            rule["kind"] = part.kind
            if rule["kind"] == "end":
                rules.append(rule)  # ?
        return rules
  `,
  "a placeholder that a retry loop replaces": `
    def f(n):
        replies = [{}] * n  # ?
        while failed(replies):
            replies = ask()
        replies[0]["seen"] = True
  `,
  "slots that another method replaces": `
    class C:
        def __init__(self, n): self.rows = [[]] * n  # ?
        def open(self, i): self.rows[i] = []
        def add(self, i, x): self.rows[i].append(x)
  `,
  "an item that is stored where it finds its match": `
    def f(users, teams):
        members = []
        for user in users:
            for team in teams:
                if team.id == user.team_id:
                    user.team = team
                    members.append(user)  # ?
  `,
  "one value that is spread over a list of its own name": `
    def f(options, names):
        options = [options] * len(names)  # ?
        for index, name in enumerate(names):
            options[index]["name"] = name
            build(**options[index])
  `,
  "a name, which is plainly one object": `
    def f(n):
        row = [0] * n
        grid = [row] * n  # ?
        grid[0][0] = 1
  `,
  "a record that gains a key on each pass": `
    def f(fields):
        records = []
        record = {}
        for name in fields:
            record[name] = fields[name]
            record["last"] = name
            records.append(record)  # ?
        return records
  `,
});

quiet({
  "a slot that is replaced before it is changed": `
    def f(n):
        rows = [[]] * n
        for i in range(n):
            rows[i] = []
            rows[i].append(i)
  `,
  "numbers, a single item, and a copy": `
    def f(n, start):
        totals, one, array = [start] * n, [[]] * 1, numpy.array([[0] * n] * n)
        totals[0] += 1
        one[0].append(1)
        array[0][0] = 1
  `,
  "the same written to every item": `
    def f(n):
        rows = [{}] * n
        for row in rows:
            row["ok"] = True
  `,
  "a record that is copied, written out or made anew": `
    def f(names, sheet):
        rows, row = [], {}
        for name in names:
            row["name"] = name
            rows.append(dict(row))
            sheet.append(row)
        for name in names:
            row["name"] = name
            rows.append(row)
            row = {}
  `,
  "a record that is stored once, or in one place": `
    def f(names, key):
        rows, table, row = [], {}, {}
        for name in names:
            row["name"] = name
            table[key] = row
            if name:
                rows.append(row)
                break
  `,
  "a list that is sent and emptied on each pass": `
    def f(names):
        batch, row = [], {}
        for name in names:
            row["name"] = name
            batch.append(row)
            send(batch)
            batch.clear()
  `,
  "the same value written to every item": `
    def f(count, colour):
        styles = [{}] * count
        for style in styles:
            style["colour"] = colour
        return styles
  `,
  "items that pad a list up to the one that is used": `
    def f(index):
        slots = [{}] * (index + 1)
        slots[index]["time"] = now()
        return slots
  `,
});
