package weir;

import static org.apache.flink.cep.pattern.conditions.SimpleCondition.of;

import java.time.Duration;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.cep.nfa.aftermatch.AfterMatchSkipStrategy;
import org.apache.flink.cep.pattern.Pattern;
import org.apache.flink.cep.pattern.conditions.IterativeCondition;

/** The benchmark's rules in Flink's API, with conditions as plain Java. */
record Workload(Pattern<Event, ?> pattern, KeySelector<Event, String> key, long lateness) {
  private static final Duration WINDOW = Duration.ofSeconds(60);

  static Workload named(String name) {
    return switch (name) {
      case "pair" -> seeded(begin("a").where(kind("a")).next("b").where(kind("a")));
      case "sequence" -> seeded(
          begin("a").where(kind("a"))
              .followedBy("b").where(kind("b"))
              .followedBy("c").where(kind("c")));
      case "loop" -> seeded(
          begin("run").where(of(e -> (is(e, "a") || is(e, "b")) && e.v > 20)).timesOrMore(3)
              .followedBy("c").where(kind("c")));
      case "absence" -> seeded(
          begin("a").where(kind("a"))
              .notFollowedBy("none").where(of(e -> is(e, "b") || is(e, "c") || is(e, "d"))));
      case "rising" -> seeded(
          begin("low").where(of(e -> e.v < 20))
              .followedBy("mid").where(new Above("low", null))
              .followedBy("high").where(new Above("mid", "a")));
      case "requests" -> new Workload(
          Pattern.<Event>begin("missing", AfterMatchSkipStrategy.skipPastLastEvent())
              .where(of(e -> e.status == 404)).times(3).within(WINDOW),
          e -> e.client,
          60_000);
      default -> throw new IllegalArgumentException("There is no workload " + name);
    };
  }

  private static Workload seeded(Pattern<Event, ?> pattern) {
    return new Workload(pattern.within(WINDOW), e -> e.key, 0);
  }

  private static Pattern<Event, Event> begin(String step) {
    return Pattern.begin(step);
  }

  private static boolean is(Event event, String kind) {
    return kind.equals(event.kind);
  }

  private static IterativeCondition<Event> kind(String kind) {
    return of(e -> is(e, kind));
  }

  /** Has a higher v than an earlier step's event, and the kind if one is given. */
  private static final class Above extends IterativeCondition<Event> {
    private final String step;
    private final String kind;

    Above(String step, String kind) {
      this.step = step;
      this.kind = kind;
    }

    @Override
    public boolean filter(Event event, Context<Event> context) throws Exception {
      // The kind comes first, since reading an earlier event is costly.
      return (kind == null || is(event, kind))
          && event.v > context.getEventsForPattern(step).iterator().next().v;
    }
  }
}
