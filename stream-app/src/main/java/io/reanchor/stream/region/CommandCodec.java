package io.reanchor.stream.region;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;

/** Commands as the region stage stores them. Avro's own encoding would tie stored state to one schema. */
public final class CommandCodec {
    private CommandCodec() {}

    public static void write(OperatorCommand command, BinaryOut out) {
        out.text(command.getRegion())
                .text(command.getId())
                .text(command.getType().name());
        out.text(command.getWho()).number(command.getAt().toEpochMilli());
        out.texts(command.getSites()).optionalText(command.getComment());
        out.optionalText(command.getMode() == null ? null : command.getMode().name());
        out.optionalNumber(command.getRequestId());
        out.flag(command.getWeights() != null);
        if (command.getWeights() != null) {
            out.each(
                    new TreeMap<>(command.getWeights()).entrySet(),
                    weight -> out.text(weight.getKey()).real(weight.getValue()));
        }
        out.optionalText(command.getPolicy());
    }

    public static OperatorCommand read(BinaryIn in) {
        OperatorCommand.Builder command = OperatorCommand.newBuilder()
                .setRegion(in.text())
                .setId(in.text())
                .setType(CommandType.valueOf(in.text()))
                .setWho(in.text())
                .setAt(Instant.ofEpochMilli(in.number()))
                .setSites(in.texts())
                .setComment(in.optionalText());
        String mode = in.optionalText();
        command.setMode(mode == null ? null : Mode.valueOf(mode));
        command.setRequestId(in.optionalNumber());
        if (in.flag()) {
            Map<String, Double> weights = new TreeMap<>();
            in.each(() -> weights.put(in.text(), in.real()));
            command.setWeights(weights);
        }
        return command.setPolicy(in.format() > 1 ? in.optionalText() : null).build();
    }
}
