package io.reanchor.stream.region;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.Upf;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
        List<Measurement> measurements = Objects.requireNonNullElse(command.getMeasurements(), List.of());
        out.each(measurements, each -> {
            out.text(each.getA()).optionalText(each.getB()).flag(each.getUp()).flag(each.getDelayUs() != null);
            out.real(Objects.requireNonNullElse(each.getDelayUs(), 0.0))
                    .number(each.getAt().toEpochMilli());
        });
        List<Upf> upfs = Objects.requireNonNullElse(command.getUpfs(), List.of());
        out.each(
                upfs,
                upf -> out.text(upf.getId())
                        .text(upf.getRole())
                        .text(upf.getSite())
                        .optionalText(upf.getAddress())
                        .flag(upf.getListed()));
        out.flag(command.getStep() != null);
        if (command.getStep() != null) {
            write(command.getStep(), out);
        }
    }

    static void write(ActionStep step, BinaryOut out) {
        out.text(step.getKind().name()).optionalText(step.getSite()).optionalText(step.getInstance());
        out.optionalText(step.getRole()).optionalText(step.getFromSite());
        out.texts(step.getSessions()).texts(step.getFrom()).texts(step.getTo()).flag(step.getBreaksFirst());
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
        if (in.format() > 1) {
            command.setPolicy(in.optionalText())
                    .setMeasurements(in.list(() -> readMeasurement(in)))
                    .setUpfs(in.list(() -> new Upf(in.text(), in.text(), in.text(), in.optionalText(), in.flag())))
                    .setStep(in.flag() ? readStep(in) : null);
        }
        return command.build();
    }

    private static Measurement readMeasurement(BinaryIn in) {
        Measurement.Builder measurement =
                Measurement.newBuilder().setA(in.text()).setB(in.optionalText()).setUp(in.flag());
        boolean hasDelay = in.flag();
        Double delay = in.real();
        return measurement
                .setDelayUs(hasDelay ? delay : null)
                .setAt(Instant.ofEpochMilli(in.number()))
                .build();
    }

    static ActionStep readStep(BinaryIn in) {
        return new ActionStep(
                ActionKind.valueOf(in.text()),
                in.optionalText(),
                in.optionalText(),
                in.optionalText(),
                in.optionalText(),
                in.texts(),
                in.texts(),
                in.texts(),
                in.flag());
    }
}
