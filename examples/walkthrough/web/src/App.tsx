import { createClient } from 'protocontract/grpc-web';
import { BadRequest, findDetails } from 'protocontract/service';
import { useState, type SubmitEvent } from 'react';
import { Orders } from './contracts/index.ts';

const orders = createClient(Orders, { baseUrl: '/', timeoutMs: 10_000 });

export default function App() {
  const [result, setResult] = useState<{ text?: string; quantityError?: string }>({});

  async function place(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    try {
      const receipt = await orders.place({
        product: 'tea',
        quantity: Number(form.get('quantity')),
      });
      setResult({ text: `You pay ${receipt.total}` });
    } catch (error) {
      const violation = findDetails(error, BadRequest)
        .flatMap((details) => details.fieldViolations)
        .find(({ field }) => field === 'quantity');
      setResult(violation ? { quantityError: violation.description } : { text: String(error) });
    }
  }

  return (
    <form onSubmit={place}>
      <label>
        Boxes of tea <input name="quantity" type="number" />
      </label>
      <p role="alert">{result.quantityError}</p>
      <button>Order</button>
      <output>{result.text}</output>
    </form>
  );
}
