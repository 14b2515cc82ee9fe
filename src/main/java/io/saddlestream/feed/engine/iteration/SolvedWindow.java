package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Solution;

/** The result of a window that was solved on its horizon, and what it leaves to the next. */
public record SolvedWindow(Solution solution, PathState state) {}
