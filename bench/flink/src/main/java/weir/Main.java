package weir;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.cep.functions.PatternProcessFunction;
import org.apache.flink.cep.nfa.compiler.NFACompiler;
import org.apache.flink.cep.operator.CepOperator;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.DeserializationFeature;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.util.Collector;

/**
 * Times Flink's CEP operator alone: no job, network, checkpoint or parsing.
 *
 * <p>Arguments: a workload, the folder of events.ndjson, and the least rounds and milliseconds to run.
 * Prints every round as JSON.
 */
public final class Main {
  /** A watermark every 1, 10,000 or 50,000 events is slower. Flink's default of 200 ms gives this too. */
  private static final int EVENTS_PER_WATERMARK = 200;

  public record Round(double milliseconds, int events, long matches, long checksum) {}

  /** Reads each match and emits nothing, which spares Flink the copy that its output would make. */
  private static final class Reader extends PatternProcessFunction<Event, Void> {
    long matches;
    long checksum;

    @Override
    public void processMatch(Map<String, List<Event>> match, Context context, Collector<Void> out) {
      matches++;
      for (List<Event> taken : match.values()) {
        for (Event event : taken) checksum += event.timestamp % 1_000_003;
      }
    }
  }

  public static void main(String[] args) throws Exception {
    var json = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    var file = new File(args[1], "events.ndjson");
    List<Event> events = json.readerFor(Event.class).<Event>readValues(file).readAll();
    var rounds = new ArrayList<Round>();
    double until = System.nanoTime() + 1e6 * Double.parseDouble(args[3]);
    while (rounds.size() < Integer.parseInt(args[2]) || System.nanoTime() < until) {
      rounds.add(run(Workload.named(args[0]), events));
    }
    System.out.println(json.writeValueAsString(rounds));
    System.exit(0);
  }

  private static Round run(Workload workload, List<Event> events) throws Exception {
    var reader = new Reader();
    var operator =
        new CepOperator<Event, String, Void>(
            Types.POJO(Event.class).createSerializer(new SerializerConfigImpl()),
            false,
            NFACompiler.compileFactory(workload.pattern(), false),
            null,
            workload.pattern().getAfterMatchSkipStrategy(),
            reader,
            null);
    // One key group, so that state and timers stand in one table and one queue.
    try (var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(operator, workload.key(), Types.STRING, 1, 1, 0)) {
      harness.setStateBackend(new HashMapStateBackend());
      harness.open();
      var record = new StreamRecord<Event>(null);
      long highestTime = Long.MIN_VALUE;
      int untilWatermark = EVENTS_PER_WATERMARK;
      System.gc();

      long start = System.nanoTime();
      for (Event event : events) {
        harness.processElement(record.replace(event, event.timestamp));
        highestTime = Math.max(highestTime, event.timestamp);
        if (--untilWatermark > 0) continue;
        untilWatermark = EVENTS_PER_WATERMARK;
        harness.processWatermark(highestTime - workload.lateness() - 1);
      }
      harness.processWatermark(Long.MAX_VALUE);
      return new Round((System.nanoTime() - start) / 1e6, events.size(), reader.matches, reader.checksum);
    }
  }
}
