package io.saddlestream.feed;

/** The result of a window that was solved on its horizon, and what it leaves to the next. */
record SolvedWindow(Solution solution, PathState state) {}
