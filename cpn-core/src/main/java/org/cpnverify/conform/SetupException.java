package org.cpnverify.conform;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.cpnverify.explain.Words;
import org.cpnverify.model.Diagnostic;
import org.cpnverify.model.Net;
import org.cpnverify.report.PlainText;

/** A test names something that the net does not have, or leaves out something that it must say. */
public final class SetupException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int MOST_OFFERED = 20;

  public SetupException(String message) {
    super(message);
  }

  public static SetupException of(List<Diagnostic> errors) {
    return new SetupException(errors.stream().map(PlainText::of).collect(Collectors.joining("\n")));
  }

  /** Throws unless the name is among the known ones, which are of this kind. */
  static void requireAmong(Net net, String kind, String name, Collection<String> known) {
    if (!known.contains(name)) {
      String offer =
          known.isEmpty() ? "" : "; it has " + Words.list(List.copyOf(known), MOST_OFFERED);
      throw new SetupException(net.name() + " has no " + kind + " '" + name + "'" + offer);
    }
  }
}
