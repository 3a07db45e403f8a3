overlay: 1.0.0
info: { title: The shape of Hookhold's API in Go, version: "1" }
actions:
  - description: A payload stays the bytes that it is.
    target: $.components.schemas.Payload
    update: { x-go-type: json.RawMessage }
  - target: $.components.schemas.EventType.properties.schema
    update: { x-go-type: json.RawMessage }

  - description: Package retry reads and writes both forms of a duration.
    target: $.components.schemas.Duration.oneOf
    remove: true
  - target: $.components.schemas.Duration
    update: { type: string, x-go-type: retry.Duration }
  - description: Here zero means at once, and absent means the default.
    target: $.components.schemas.SigningKeyInput.properties.signsAfter['$ref']
    remove: true
  - target: $.components.schemas.SigningKeyInput.properties.signsAfter
    update: { type: string, x-go-type: Duration, x-go-type-skip-optional-pointer: false }

  - description: A scope's name and scopeData say all that its object form can.
    target: $.components.schemas.SubscriptionInput.properties.notificationScope.oneOf
    remove: true
  - target: $.components.schemas.SubscriptionInput.properties.notificationScope
    update: { allOf: [{ $ref: "#/components/schemas/Scope" }] }
  - description: Headers are replaced whole, so to leave one out says the same as null.
    target: $.components.schemas.SubscriptionInput.properties.headers.additionalProperties.nullable
    remove: true

  - description: A value read from a reply can be put into a request.
    target: $.components.schemas.RetryPolicy.properties.algorithm
    update: { x-go-type-name: Algorithm }
  - target: $.components.schemas.SecurityPolicy.properties.securityType
    update: { x-go-type-name: SecurityType }
  - target: $.components.schemas['RetryPolicyInput','SecurityPolicyInput'].properties['algorithm','securityType'].enum
    remove: true
  - target: $.components.schemas.RetryPolicyInput.properties.algorithm
    update: { x-go-type: Algorithm }
  - target: $.components.schemas.SecurityPolicyInput.properties.securityType
    update: { x-go-type: SecurityType }

  - description: Each of these says again what another field or method says.
    target: $.components.schemas.SubscriptionInput.properties.deactivateflag
    remove: true
  - target: $.paths['/v1/events'].post.parameters
    remove: true
  - target: $.paths['/v1/failures'].get.parameters[?(@.name == 'format')]
    remove: true

  - description: The last page has an empty cursor.
    target: $.components.schemas.NextCursor
    update: { nullable: false, description: Empty on the last page. }
  - description: Subscriptions come in pages like all else, though on the wire the cursor is in a header.
    target: $.components.schemas
    update:
      SubscriptionPage:
        type: object
        required: [items, nextCursor]
        properties:
          items: { type: array, items: { $ref: "#/components/schemas/Subscription" } }
          nextCursor: { $ref: "#/components/schemas/NextCursor" }
  - target: $.paths['/notification-subscriptions/v2/webhooks'].get.responses['200'].content['application/json'].schema
    remove: true
  - target: $.paths['/notification-subscriptions/v2/webhooks'].get.responses['200'].content['application/json']
    update: { schema: { $ref: "#/components/schemas/SubscriptionPage" } }

  - description: An error also carries what the status line and the headers said.
    target: $.components.schemas.Error
    update:
      description: is any reply but a 2xx. Reason is empty if it came from something else, such as a proxy.
      properties:
        statusCode: { type: integer, x-go-json-ignore: true, description: is the HTTP status. }
        retryAfter: { type: integer, x-go-type: time.Duration, x-go-json-ignore: true, description: "is the wait that the server asked for, or zero." }
