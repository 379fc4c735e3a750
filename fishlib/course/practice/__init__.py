"""Practice with new numbers each time. The questions themselves are in notebooks/practice/.

question   one question, as it was drawn
draw       what a kind of question draws its numbers with
kinds      a chapter's kinds, and `fl.questions`
"""
