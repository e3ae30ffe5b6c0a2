/** A control request that cannot be carried out. Fastify answers with its status and message. */
export class ControlRefusal extends Error {
  constructor(
    readonly statusCode: 400 | 404,
    message: string,
  ) {
    super(message);
  }
}
