package weir;

/** A plain Java object with the fields of all workloads. */
public final class Event {
  private long timestamp;
  private String key;
  private String kind;
  private int v;
  private String shop;
  private String user;
  private String orderId;

  public long getTimestamp() {
    return timestamp;
  }

  public String getKey() {
    return key;
  }

  public String getKind() {
    return kind;
  }

  public int getV() {
    return v;
  }

  public String getShop() {
    return shop;
  }

  public String getUser() {
    return user;
  }

  public String getOrderId() {
    return orderId;
  }
}
