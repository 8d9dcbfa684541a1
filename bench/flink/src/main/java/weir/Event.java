package weir;

/** A Flink POJO with the fields of both the seeded events and the web requests. */
public class Event {
  public long timestamp;
  public String key;
  public String kind;
  public int v;
  public String client;
  public int status;
}
