package io.saddlestream.format.file.source;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import java.util.List;
import java.util.Map;

/**
 * What a configuration says of a feed, by which its files are read.
 *
 * @param files the flags of {@link ReadOptions}, without their dashes
 */
public record Configured(Model model, Naming naming, Map<String, List<String>> files) {}
