# rule: shared-class-state
# why: answers are shared; the subclass never calls the base __init__, so moving the dict there would break it
# fix: none
# confidence: possible
class Survey:
    answers = {}  # BUG

    def __init__(self, respondent):
        self.respondent = respondent

    def answer(self, question, value):
        self.answers[question] = value


class AnonymousSurvey(Survey):
    def __init__(self):
        self.respondent = None
# ---- check ----
a, b, c = Survey("al"), Survey("bo"), AnonymousSurvey()
a.answer("q", 1)
c.answer("r", 2)
assert (a.answers, b.answers, c.answers) == ({"q": 1}, {}, {"r": 2})
