; Accepts the words of even length.
0   _ _ * halt-accept
0   * * r odd
odd _ _ * halt-reject
odd * * r 0
