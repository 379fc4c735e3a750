"""Practice with new numbers each time. The questions themselves are in notebooks/practice/.

question   one question, as it was drawn
draw       what a kind of question draws its numbers with
kinds      a chapter's kinds, and `fl.questions`
record     the reader's answers on disk, and who may touch them
review     the rule of what is mastered and what is due
attempt    one question in front of the reader, and what counts
overview   what has been mastered, chapter by chapter
widget     `fl.practice`
"""
