FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/hookhold-server ./cmd/server \
 && CGO_ENABLED=0 go build -trimpath -o /out/hookhold-worker ./cmd/worker

# The image has no Postgres, so it needs HOOKHOLD_DATABASE_URL.
FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /out/ /usr/local/bin/
ENV HOOKHOLD_LISTEN=0.0.0.0:8080
EXPOSE 8080
CMD ["hookhold-server"]
