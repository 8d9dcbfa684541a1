import java.io.ByteArrayOutputStream;
import java.util.Base64;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Prints a value as binary Avro, in base64. Arguments: the schema, and the value in Avro's JSON encoding. */
public class EncodeAvro {
  public static void main(String[] args) throws Exception {
    var schema = new Schema.Parser().parse(args[0]);
    var value = new GenericDatumReader<Object>(schema).read(null, DecoderFactory.get().jsonDecoder(schema, args[1]));
    var bytes = new ByteArrayOutputStream();
    new GenericDatumWriter<Object>(schema).write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
    System.out.println(Base64.getEncoder().encodeToString(bytes.toByteArray()));
  }
}
