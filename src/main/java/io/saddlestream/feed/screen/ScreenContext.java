package io.saddlestream.feed.screen;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.regularizer.Traits;
import java.util.List;

/**
 * What a {@link Screen} knows beside the rows.
 *
 * @param traits of the feed's regularizer
 * @param last what the last window left
 */
public record ScreenContext(Model model, Traits traits, List<StoredState> last) {}
