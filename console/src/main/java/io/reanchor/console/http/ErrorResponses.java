package io.reanchor.console.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.reanchor.console.ingest.Field;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Answers every failure with a problem document: RFC 9457's, with the fields that TS 29.571's ProblemDetails adds. */
final class ErrorResponses {
    record Details(
            String title,
            int status,
            String detail,
            @Nullable String cause,
            @Nullable List<InvalidParam> invalidParams) {}

    record InvalidParam(String param, String reason) {}

    private ErrorResponses() {}

    static void install(RoutesConfig routes) {
        routes.exception(ApiError.class, (e, ctx) -> reply(ctx, e.status(), e.getMessage(), null, null));
        routes.exception(
                BadInputException.class, (e, ctx) -> reply(ctx, 400, e.getMessage(), "INVALID_MSG_FORMAT", null));
        routes.exception(
                Field.Fault.class,
                (e, ctx) -> reply(
                        ctx,
                        400,
                        e.getMessage(),
                        e.protocolCause(),
                        List.of(new InvalidParam(e.pointer(), e.reason()))));
        routes.exception(
                KafkaException.class,
                (e, ctx) -> reply(ctx, 503, "Kafka did not confirm the request: " + e.getMessage(), null, null));
        routes.exception(
                HttpResponseException.class,
                (e, ctx) -> reply(
                        ctx,
                        e.getStatus(),
                        "There is no " + ctx.method().name() + " " + Spelling.quoted(ctx.path())
                                + ". See /api/v1/openapi.yaml.",
                        null,
                        null));
        routes.exception(Exception.class, (e, ctx) -> {
            LoggerFactory.getLogger(ErrorResponses.class).error("Failed to answer {}", Spelling.quoted(ctx.path()), e);
            reply(ctx, 500, "The console failed. Its log says why.", "SYSTEM_FAILURE", null);
        });
    }

    private static void reply(
            Context ctx,
            int status,
            @Nullable String detail,
            @Nullable String cause,
            @Nullable List<InvalidParam> params) {
        if (status == 429 || status == 503) {
            ctx.header("Retry-After", "2");
        }
        String title = HttpStatus.forStatus(status).getMessage();
        Bodies.reply(ctx, new Details(title, status, Objects.requireNonNullElse(detail, title), cause, params));
        ctx.status(status).contentType("application/problem+json");
        // Some cores compare the type as text, and Jetty would add a charset to it.
        ctx.res().setCharacterEncoding((String) null);
    }
}
