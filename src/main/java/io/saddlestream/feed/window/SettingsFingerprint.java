package io.saddlestream.feed.window;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Steps;
import io.saddlestream.solver.Stop;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings under which a state was made, as text that every release spells alike.
 *
 * @param problem w and θ mean nothing under another
 * @param rule the learned constants mean nothing under another
 */
record SettingsFingerprint(String problem, String rule) {
  static SettingsFingerprint of(Model model) {
    Bias bias = model.bias();
    String problem =
        bias.name()
            + (bias.options().isEmpty() ? "" : " " + new TreeMap<>(bias.options()))
            + (bias.basis().equals("none") ? "" : " in " + bias.basis())
            + " of shape "
            + model.shape()
            + (bias.nonnegative() ? ", nonnegative" : "")
            + (model.intercept() ? ", with intercept" : "")
            + (model.instrument().rolling() ? ", rolling" : "")
            + plugin("fit", model.formulation().fit())
            + plugin("transform", model.formulation().transform());
    Steps steps = model.steps();
    String rule =
        (model.stop() instanceof Stop.APriori ? "a-priori, " : "")
            + "iterate "
            + model.iterate()
            + (steps == null ? "" : ", sigma " + Double.toHexString(steps.sigma()));
    return new SettingsFingerprint(problem, rule);
  }

  private static String plugin(String role, Formulation.@Nullable Plugin plugin) {
    return plugin == null
        ? ""
        : ", " + role + " " + plugin.name() + new TreeMap<>(plugin.options());
  }
}
