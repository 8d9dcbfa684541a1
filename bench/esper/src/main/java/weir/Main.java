package weir;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.EventSender;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.compiler.client.CompilerArguments;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import com.espertech.esper.runtime.client.EPEventService;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;

/**
 * Times Esper on one thread, with plain objects, external time, and neither locks nor order preservation.
 *
 * <p>Arguments: a workload's name, the folder of rules.epl, before.ndjson and events.ndjson, and the least
 * rounds and milliseconds to run. Prints every round as JSON.
 */
public final class Main {
  private static final Gson JSON = new Gson();
  private static final long DAY = 86_400_000;

  public record Round(double milliseconds, int events, long matches, long checksum) {}

  /** A subscriber, which is Esper's quickest way to deliver. Esper picks the method that fits a statement. */
  public static final class Reader {
    long matches;
    long checksum;

    public void update(long timestamp) {
      matches++;
      checksum += timestamp % 1_000_003;
    }

    public void update(Event a) {
      update(a.getTimestamp());
    }

    public void update(Event a, Event b) {
      update(a);
      checksum += b.getTimestamp() % 1_000_003;
    }

    public void update(Event a, Event b, Event c) {
      update(a, b);
      checksum += c.getTimestamp() % 1_000_003;
    }
  }

  public static void main(String[] args) throws Exception {
    Event[] before = read(Path.of(args[1], "before.ndjson"));
    Event[] events = read(Path.of(args[1], "events.ndjson"));
    Configuration configuration = configure();
    String rules = Files.readString(Path.of(args[1], "rules.epl"));
    EPCompiled compiled = EPCompilerProvider.getCompiler().compile(rules, new CompilerArguments(configuration));
    EPRuntime runtime = EPRuntimeProvider.getDefaultRuntime(configuration);

    // The rules are deployed once, since each deployment loads new classes that the JVM must warm up again.
    var reader = new Reader();
    runtime.getEventService().advanceTime(0);
    for (var statement : runtime.getDeploymentService().deploy(compiled).getStatements()) {
      statement.setSubscriber(reader);
    }
    var rounds = new ArrayList<Round>();
    double until = System.nanoTime() + 1e6 * Double.parseDouble(args[3]);
    while (rounds.size() < Integer.parseInt(args[2]) || System.nanoTime() < until) {
      rounds.add(run(runtime.getEventService(), reader, before, events));
      if (rules.contains("match_recognize")) endRuns(runtime.getEventService(), events);
    }
    System.out.println(JSON.toJson(rounds));
    System.exit(0);
  }

  private static Event[] read(Path file) throws IOException {
    try (var lines = Files.lines(file)) {
      return lines.map(line -> JSON.fromJson(line, Event.class)).toArray(Event[]::new);
    }
  }

  private static Configuration configure() {
    var configuration = new Configuration();
    configuration.getCommon().addEventType("Event", Event.class);
    configuration.getCompiler().getByteCode().setAllowSubscriber(true);
    configuration.getRuntime().getExecution().setDisableLocking(true);
    var threading = configuration.getRuntime().getThreading();
    threading.setInternalTimerEnabled(false);
    threading.setListenerDispatchPreserveOrder(false);
    threading.setInsertIntoDispatchPreserveOrder(false);
    threading.setNamedWindowConsumerDispatchPreserveOrder(false);
    return configuration;
  }

  /** Each round goes on from the clock's present time, and ends two days later with all its state expired. */
  private static Round run(EPEventService service, Reader reader, Event[] before, Event[] events) {
    long shift = service.getCurrentTime() + DAY - events[0].getTimestamp();
    send(service, before, shift);
    reader.matches = 0;
    reader.checksum = 0;
    System.gc();

    long start = System.nanoTime();
    send(service, events, shift);
    long sent = System.nanoTime();
    service.advanceTime(service.getCurrentTime() + 2 * DAY);
    long end = before.length == 0 ? System.nanoTime() : sent;
    return new Round((end - start) / 1e6, events.length, reader.matches, reader.checksum);
  }

  /** Time does not end a run of match_recognize, but an event of its key that fits no step does. */
  private static void endRuns(EPEventService service, Event[] events) {
    EventSender sender = service.getEventSender("Event");
    var keys = Arrays.stream(events).map(Event::getKey).distinct();
    keys.forEach(key -> sender.sendEvent(JSON.fromJson(JSON.toJsonTree(Map.of("key", key)), Event.class)));
  }

  private static void send(EPEventService service, Event[] events, long shift) {
    EventSender sender = service.getEventSender("Event");
    long now = Long.MIN_VALUE;
    for (Event event : events) {
      if (event.getTimestamp() > now) {
        now = event.getTimestamp();
        service.advanceTime(now + shift);
      }
      sender.sendEvent(event);
    }
  }
}
